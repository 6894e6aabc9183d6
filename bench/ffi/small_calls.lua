-- Calls of C functions that do almost nothing.
local ffi = require "ffi"
ffi.cdef [[
  int abs(int);
  double fmax(double, double);
  size_t strlen(const char *);
]]
local C, sum, highest = ffi.C, 0, 0
local word = ffi.new("char[32]", "frostlua")
for i = 1, 100000000 do
  sum = sum + C.abs(1000 - i) + tonumber(C.strlen(word))
  highest = C.fmax(highest, i * 0.5)
end
print(sum, highest)
