local buffer = require "string.buffer"
local function hex(text)
  return (text:gsub(".", function(c) return ("%02x"):format(c:byte()) end))
end
local function fails(f, ...)
  local ok, message = pcall(f, ...)
  print(ok, (message:gsub("^.-:%d+: ", "")))
end
local function same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for k, v in pairs(a) do if not same(v, b[k]) then return false end end
  for k in pairs(b) do if a[k] == nil then return false end end
  return true
end

print(hex(buffer.encode(nil)), buffer.decode("\0"))
for _, value in ipairs {
  true, false, 0, 1, -1.5, 2 ^ 53, 1 / 0, "", "a\0b", {}, {1, "two", {3}}, {a = 1}, {1, a = false},
  {[0] = "zero", "one"}, {1, nil, 3}, {[1.5] = true}, {[-1] = 1}, {[1000] = 1},
} do
  local text = buffer.encode(value)
  print(hex(text), same(value, buffer.decode(text)))
end
for _, length in ipairs {191, 192, 8127, 8128} do
  local text = buffer.encode(("x"):rep(length))
  print(hex(text:sub(1, 6)), #buffer.decode(text))
end
print(1 / buffer.decode(buffer.encode(-1 / math.huge)), buffer.decode("\6\254\255\255\255"))
for _, pointer in ipairs {"\3", "\4\1\2\3\4", "\5\1\2\3\4\5\0\0\0"} do
  print(type(buffer.decode(pointer)), hex(buffer.encode(buffer.decode(pointer))))
end

local mixed = {x = {y = {}}, [true] = 1, [0] = 0}
for i = 40, 1, -1 do mixed[i], mixed["k" .. i] = i % 3 > 0 and i or nil, i end
print(same(mixed, buffer.decode(buffer.encode(mixed))))

local stream = buffer.new():encode(1):encode("two"):encode({3})
print(stream:decode(), stream:decode(), stream:decode()[1], #stream)
local whole = buffer.encode({"in", "pieces"})
print((pcall(stream.decode, stream:put(whole:sub(1, 6)))), stream:put(whole:sub(7)):decode()[2])

local Point = {}
local options = {dict = {"x", false, "name"}, metatable = {false, Point}}
local text = buffer.new(options):encode(setmetatable({name = "x"}, Point)):get()
local point = buffer.new(8, options):set(text):decode()
print(hex(text), point.name, getmetatable(point) == Point)

fails(buffer.encode, print)
fails(buffer.encode, {io.stdout})
fails(buffer.encode, coroutine.create(print))
local cycle = {}
cycle[1] = cycle
fails(buffer.encode, cycle)
fails(buffer.new, {dict = {1}})
for _, damaged in ipairs {
  "", "\7\0", "\35a", "\1\1", "\31", "\15\0", text, "\9\2\33a\1\33a\1", "\9\1\0\1",
  "\255\255\255\255\127", "\12\224\0\1", ("\12\2"):rep(101) .. "\0",
} do
  fails(buffer.decode, damaged)
end
print(type(buffer.decode(("\12\2"):rep(100) .. "\0")))
