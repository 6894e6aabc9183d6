-- Counts primes in an array of bytes.
local ffi = require "ffi"
local limit, count = 1000000, 0
local is_composite = ffi.new("uint8_t[?]", limit + 1)
for _ = 1, 100 do
  ffi.fill(is_composite, limit + 1)
  for i = 2, limit do
    if is_composite[i] == 0 then
      count = count + 1
      for multiple = i + i, limit, i do is_composite[multiple] = 1 end
    end
  end
end
print(count)
