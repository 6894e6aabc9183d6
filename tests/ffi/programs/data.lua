local ffi = require "ffi"
ffi.cdef [[
  typedef struct { int8_t a; uint16_t b; float c; double d; bool e; int64_t f; } small_t;
  typedef struct { small_t inner; int items[40]; const int fixed; char name[6]; } big_t;
  typedef struct { unsigned a : 5; int b : 11; bool c : 1; unsigned d : 15; } flags_t;
  typedef union { float real; uint32_t bits; uint8_t bytes[4]; } pun_t;
  typedef struct { struct { double x, y; } from, to; } line_t;
  typedef enum { OFF, ON } switch_e;
]]
local function reason(f) return (select(2, pcall(f)):gsub("^.-:%d+: ", "")) end
local function show(array, count)
  local items = {}
  for i = 1, count do items[i] = tostring(array[i - 1]) end
  return table.concat(items, " ")
end

-- The same work on a struct before and after its address is taken, and on one inside another.
for _, place in ipairs {"own", "addressed", "inner"} do
  local sum, last = 0, nil
  for i = 1, ROUNDS do
    local s = ffi.new("small_t")
    if place == "inner" then last = ffi.new("big_t"); s = last.inner end
    s.a, s.b, s.c = i, -i, i / 3
    if place == "addressed" then ffi.cast("small_t *", s).d = 1 end
    s.d, s.e, s.f = s.d + i / 3, i % 2, i
    local copy = ffi.new("small_t", s)
    s.a = 0
    sum = sum + copy.a + copy.b + copy.c + copy.d + (copy.e and 1 or 0) + tonumber(copy.f)
  end
  print(place, sum)
end

local flags, pun, line, sum = ffi.new("flags_t"), ffi.new("pun_t"), ffi.new("line_t"), 0
for i = 1, ROUNDS do
  flags.a, flags.b, flags.c, flags.d = i, i * 37, i % 3 == 0, -i
  pun.real = i
  line.to = line.from
  line.from = {i, y = 0}
  local four = ffi.new("int[4]", i, 2)
  four[i % 4] = 9
  sum = sum + flags.a + flags.b + (flags.c and 1 or 0) + flags.d + pun.bits % 1000 + pun.bytes[2]
    + line.to.x + four[0] + four[(i + 1) % 4]
end
print(sum, ffi.cast("uint32_t *", flags)[0])

print(show(ffi.new("int[4]", 7), 4), show(ffi.new("int[4]", {7, 8}), 4), show(ffi.new("int[30]", {[0] = 5}), 30))
print(show(ffi.new("short[?]", 3, -1), 3), show(ffi.new("char[4]", "abcdef"), 4), show(ffi.new("int64_t[2]", 1, 2), 2))
local big = ffi.new("big_t", {inner = {d = 2}, items = {1, 2}, fixed = 3, name = "abc"})
print(big.inner.d, show(big.items, 3), big.fixed, ffi.string(big.name), ffi.sizeof(big.items))
print(ffi.new("complex", 1, -2), ffi.new("complex float", 3).re, ffi.new("switch_e", "ON") == "ON")

local start = big.items + 1
print(start[0], start[-1], start + 3 - start, start == big.items, start > big.items, start ~= nil)
print(ffi.new("void *"), ffi.new("void *") == nil, ffi.cast("int *", 256) + 1, tonumber(ffi.cast("intptr_t", ffi.cast("char *", 77))))
ffi.copy(big.name, "hello")
ffi.fill(big.name + 1, 2, 0x2e)
print(ffi.string(big.name), ffi.string(big.name, 2), ffi.string(ffi.cast("const char *", "abc") + 1))

print(reason(function() big.fixed = 1 end))
print(reason(function() return ffi.new("switch_e")[0] end):match("cannot be indexed with 'number'"))
print(reason(function() return big.absent end):match("has no member named 'absent'"))
print(reason(function() big.items[0] = "1" end))
print(reason(function() big.items[0] = start end))
print(reason(function() local _ = ffi.new("int[2]", 1, {}) end):match("cannot convert .* to .int."))
print(reason(function() return start + start end))
print(reason(function() return start < 1 end))
print((pcall(ffi.new, "int[2]", 1, 2, 3)), (pcall(ffi.new, "void")), (pcall(ffi.new, "int[?]", -1)),
      (pcall(ffi.new, "char *", "constant")), (pcall(ffi.cast, "small_t", 1)))
