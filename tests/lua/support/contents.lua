-- Compares what tables hold, without any of the functions that the immutability tests are about.
local contents = {}

function contents.same_value(a, b)
  return rawequal(a, b) or (a ~= a and b ~= b)
end

function contents.pairs_of(t)
  local copy = {}
  for key, value in next, t do copy[key] = value end
  return copy
end

function contents.same_pairs(a, b)
  a, b = contents.pairs_of(a), contents.pairs_of(b)
  for key, value in next, a do
    if not contents.same_value(value, b[key]) then return false end
  end
  for key in next, b do
    if a[key] == nil then return false end
  end
  return true
end

function contents.sequence(count)
  local t = {}
  for i = 1, count do t[i] = i end
  return t
end

-- Compiled code and the interpreter may both hold on to a value for a moment.
function contents.collect()
  collectgarbage()
  collectgarbage()
end

return contents
