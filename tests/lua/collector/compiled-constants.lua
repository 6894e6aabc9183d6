-- native only
-- Compiled code does not keep alive what it has taken for a constant.
local weak = setmetatable({}, {__mode = "v"})
local finalized = 0
local counting = {__gc = function() finalized = finalized + 1 end}

local function total(settings)
  local sum = 0
  for _ = 1, 20000 do sum = sum + settings.step + current.step end
  return sum
end

for round = 1, 3 do
  current = table.freeze(setmetatable({step = round}, counting))
  weak[1] = current
  assert(total(current) == 40000 * round)
  current = nil
  collectgarbage()
  assert(weak[1] == nil and finalized == round)
end

-- A long chain takes one collection.
local function chain()
  local last
  for _ = 1, 200000 do last = setmetatable({next = last}, counting) end
end
chain()
collectgarbage()
assert(finalized == 200003)
