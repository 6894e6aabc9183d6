-- What a program does between a call and ffi.errno leaves the code alone.
local ffi = require "ffi"
ffi.cdef "int fail_with(int code); typedef struct { int a, b; } ints_t; ints_t swap(ints_t);"
local lib = ffi.load(arg[1])
local dump = string.dump(loadstring "return function() return 1e999, 2 ^ 99999 end")
local loaded = loadstring(dump)()

for _, text in ipairs {
  "tonumber '1e999'", "tonumber '1e-999'", "'1e999' + 1", "math.sqrt(-1)", "math.ldexp(1, 99999)",
  "loadstring 'return 1e999, 2 ^ 0.5'", "('%g'):format(1e-320)", "lib.swap {1, 2}", "loaded()",
  "ffi.cast('int (*)(int)', print):free()", "ffi.new('char[?]', 8e6)",
} do
  local work, wrong = assert(loadstring("local ffi, lib, loaded = ... return " .. text)), 0
  for _ = 1, text:find "8e6" and 2 or ROUNDS / 5 do
    lib.fail_with(9)
    work(ffi, lib, loaded)
    if ffi.errno() ~= 9 then wrong = wrong + 1 end
  end
  print(text, wrong)
end
