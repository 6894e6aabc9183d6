-- Sorts with qsort and a comparison in Lua.
local ffi = require "ffi"
ffi.cdef "void qsort(void *, size_t, size_t, int (*)(const int *, const int *));"
local count = 50000
local numbers = ffi.new("int[?]", count)
local compare = ffi.cast("int (*)(const int *, const int *)", function(a, b) return a[0] - b[0] end)
for round = 1, 5 do
  for i = 0, count - 1 do numbers[i] = (i * 7919 + round) % 100003 end
  ffi.C.qsort(numbers, count, 4, compare)
end
print(numbers[0], numbers[count / 2], numbers[count - 1])
