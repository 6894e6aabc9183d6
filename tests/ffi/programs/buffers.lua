local ffi, buffer = require "ffi", require "string.buffer"
local b, sum = buffer.new(), 0
for i = 1, ROUNDS do
  b:reset():put("a"):reset()
  local room, size = b:reserve(2)
  assert(size >= 2)
  room[0], room[1] = i % 256, 66
  sum = sum + b:commit(2):get(1):byte()
  local content, length = b:put("c"):ref()
  sum = sum + content[0] + content[1] + length
end
print(sum, b:putcdata(ffi.new("char[3]", "xyz"), 2):tostring(), ffi.string(b, #b))
print(b:set(ffi.cast("const char *", "hello"), 4):tostring(), (pcall(b.commit, b, 2 ^ 30)))
local values = buffer.decode(buffer.encode {-5LL, 5ULL, 2i})
print(values[1], values[2], values[3], #buffer.encode(1LL), (pcall(buffer.encode, ffi.new "int")))

local texts = require "string.buffer".new()
local named = ffi.metatype("struct { int a; }", {__tostring = function(v) return "a=" .. v.a end})
for i = 1, ROUNDS do texts:reset():put("id=", 5ULL + i, -7LL, 1i, ffi.typeof "int", named(i)) end
print(texts:put(ffi.cast("void *", 0)):get())
