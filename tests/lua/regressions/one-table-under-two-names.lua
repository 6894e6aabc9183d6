-- native only
-- Compiled code holds `known` as a constant, and the same table in a variable.
local known = {}
local first, second = {__index = {x = 1}}, {__index = {x = 2}}

local function read_after_store(variable)
  local total = 0
  for _ = 1, 5000 do
    setmetatable(variable, first)
    setmetatable(known, second)
    total = total + variable.x
  end
  return total
end
assert(read_after_store(known) == 10000)

-- The length that was read through the variable is stale after the store.
queue = {}
local function count_pushes(variable)
  local pushed = 0
  for i = 1, 5000 do
    local before = #variable
    queue[1] = i
    pushed = pushed + #variable - before
    queue[1] = nil
  end
  return pushed
end
assert(count_pushes(queue) == 5000)
