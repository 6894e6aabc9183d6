-- A struct is copied and cleared as bytes, so that memcmp and hashes agree on its padding.
local ffi = require "ffi"
local function bytes(value, size) return (ffi.string(value, size):gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end

for _, fields in ipairs {
  "char a; int b;", "double a; char b;", "float a; double b;", "short a; long b; char c;",
  "char a; int b __attribute__((aligned(32)));", "char a; int b; struct { char c; long d; } e;",
} do
  local T = ffi.typeof("struct {" .. fields .. "}")
  local size, Three, Holder = ffi.sizeof(T), ffi.typeof("$[3]", T), ffi.typeof("struct { $ inner; }", T)
  local memory, copy, holder, cleared, repeated = ffi.new(ffi.typeof("$[?]", T), 4)
  for i = 1, ROUNDS / 10 + 2 do
    ffi.fill(memory, 4 * size, 0x11)
    memory[0], memory[1] = T(1, 2), {1, 2}
    ffi.fill(memory + 2, size, (i + 1) % 2 * 0x22)
    memory[3] = memory[2]
    copy, holder, cleared, repeated = T(memory[2]), Holder(), Holder(memory[2]), Three(memory[2])
    holder.inner = copy
    cleared.inner = {a = 3}
  end
  ffi.fill(memory + 2, size, 0x33)
  print(fields, bytes(memory, 4 * size), bytes(copy, size), bytes(holder, size), bytes(cleared, size))
  print(bytes(repeated, 3 * size), bytes(Holder(T(memory[2])), size), bytes(Three(memory[2]), 3 * size))
end
