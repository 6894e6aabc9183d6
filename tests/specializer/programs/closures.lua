-- Closures that a walk makes, calls and lets escape, and closures that hold the data.
local function any(list, predicate)
  for _, item in ipairs(list) do if predicate(item) then return true end end
  return false
end
local groups = freeze { { 1, 2 }, { 3, 4, 5 }, { 6 } }
local function count(x, y)
  local found, calls, later = 0, 0, {}
  for i, group in ipairs(groups) do
    local maybe = y
    if any(group, function(item) calls = calls + 1 return item == x or item == maybe end) then
      found = found + 1
    end
    later[i] = function() return #group + i, maybe end
    maybe = maybe or i
  end
  return found, calls, later[2]()
end
for _ = 1, 25 do print(count(random(7), random(2) == 1 and random(7) or nil)) end

local function each_time(x)
  return (function()
    local sum = 0
    for _, group in ipairs(groups) do sum = sum + group[1] * x end
    return sum
  end)()
end
for x = 1, 10 do print(each_time(x)) end

local function range(low, high) return function(v) return type(v) == "number" and v >= low and v <= high end end
local function record(fields)
  freeze(fields)
  return function(v)
    if type(v) ~= "table" then return false end
    for _, field in ipairs(fields) do if not field[2](v[field[1]]) then return false, field[1] end end
    return true
  end
end
local check = record { { "a", range(1, 3) }, { "b", record { { "c", range(2, 5) }, { "d", range(1, 9) } } } }
for _ = 1, 25 do print(check { a = random(4), b = random(5) > 1 and { c = random(5), d = 1 } or "no" }) end
