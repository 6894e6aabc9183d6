-- `%p`, like lua_topointer, gives the address of the value itself, also of a pointer or a number.
local ffi = require "ffi"
ffi.cdef "int abs(int);"
local function address(value) return ffi.cast("void *", tonumber(("%p"):format(value))) end
local record = ffi.new("struct { int first, items[2]; }", 1, {2, 3})

local values = {
  {ffi.new("long[1]", 4096), "long *"}, {ffi.cast("char *", 4096), "long *"}, {ffi.cast("void *", 0), "long *"},
  {ffi.cast("void (*)(int)", 4096), "long *"}, {-5LL, "long *"}, {ffi.new("short", -3), "short *"},
  {ffi.new("float", 0.5), "float *"}, {ffi.new("double", 2.5), "double *"}, {record, "int *"}, {3i, "complex *"},
}
for _, each in ipairs(values) do each.address = address(each[1]) end
for _ = 1, 2 do collectgarbage() end
for _, each in ipairs(values) do
  print(ffi.cast(each[2], each.address)[0], address(each[1]) == each.address)
end

local reference, abs = record.items, ffi.C.abs
print(ffi.cast("int **", address(reference))[0][1], ffi.cast("int (**)(int)", address(abs))[0](-4))
local number = ffi.new("int", 1)
print(tostring(number):match "0x.*" == ("%p"):format(number))
