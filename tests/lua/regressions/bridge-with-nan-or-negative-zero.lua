-- native only
-- The peeled loop takes the field for 0, and leaves out the store. A bridge stores NaN or -0.
local zero = tonumber("0")
for _, other in ipairs { zero / zero, -zero } do
  local run = assert(loadstring [[
    local values, state = ..., {value = 0.5}
    state.value = 1.5
    for i = 1, #values do
      if values[i] == 0.5 then state.value = 0 else state.value = values[i] end
    end
    return state.value]])
  local values = {}
  for i = 1, 20005 do values[i] = i % 100 == 0 and other or 0.5 end
  assert(1 / run(values) == math.huge)
end
