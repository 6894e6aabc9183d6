-- `next` passes over the removed keys of a large module at once, and finds those that come back.
local function new_module()
  local module = {}
  function module.first() end
  for i = 1, 100 do module["key" .. i] = i end
  module.first = nil
  return module
end

local module, other = new_module(), new_module()
for round = 1, 4 do
  for i = 1, 100 do
    assert(next(module) == "key" .. i and (i % 10 > 0 or next(other) == "key1"))
    module["key" .. i] = nil
  end
  assert(next(module) == nil)
  for i = 100, 1, -1 do
    module["key" .. i] = round
    assert(next(module) == "key" .. i)
  end
end
