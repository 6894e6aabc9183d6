-- native only
-- The first tail calls in a row use the C stack, which must still hold 16,000 levels of them.
local descend
local function forward(hops, depth)
  if hops > 0 then return forward(hops - 1, depth) end
  return descend(depth)
end
function descend(depth)
  if depth == 0 then return 0 end
  return 1 + forward(10, depth - 1)
end

assert(descend(16000) == 16000)
assert(coroutine.wrap(descend)(16000) == 16000)
