-- Multiplies matrices that are arrays of doubles.
local ffi = require "ffi"
local n = 300
local a, b, c = ffi.new("double[?]", n * n), ffi.new("double[?]", n * n), ffi.new("double[?]", n * n)
for i = 0, n * n - 1 do a[i], b[i] = i % 7 / 4, i % 11 / 8 end

for _ = 1, 12 do
  for i = 0, n - 1 do
    for j = 0, n - 1 do
      local sum = 0
      for k = 0, n - 1 do sum = sum + a[i * n + k] * b[k * n + j] end
      c[i * n + j] = sum
    end
  end
end
print(c[0], c[n * n - 1])
