-- A protocol of 150 states, each a function that ends in a tail call of the next.
local states = {}
for s = 1, 150 do
  states[s] = assert(loadstring(([[local states = ... return function(input, at, sum)
    local byte = input:byte(at)
    if not byte then return sum end
    if byte %% 3 == 0 then return states[%d](input, at + 1, sum + byte) end
    if byte > 100 then return states[%d](input, at + 1, sum + 1) end
    return states[%d](input, at + 1, sum) end]]):format(s * 7 % 150 + 1, s * 11 % 150 + 1, s % 150 + 1)))(states)
end
local seed, packets = 31, {}
for p = 1, 500 do
  local bytes = {}
  for i = 1, 200 do seed = seed * 48271 % 2147483647 bytes[i] = seed % 256 end
  packets[p] = string.char(unpack(bytes))
end
local total = 0
for n = 1, 30000 do total = total + states[1](packets[n % 500 + 1], 1, 0) end
print(total)
