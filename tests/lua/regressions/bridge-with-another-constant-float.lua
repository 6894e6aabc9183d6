-- native only
-- The peeled loop takes the field for 2.5. A bridge that stores another constant must not enter it.
local state, sum = {value = 0.5}, 0
state.value = 1.5
for i = 1, 20000 do
  sum = sum + state.value
  if i > 5000 and i % 2 == 0 then state.value = 7.5 else state.value = 2.5 end
end
assert(sum == 1.5 + 19999 * 2.5 + 7499 * 5, sum)
