local buffer = require "string.buffer"
local function fails(f)
  local ok, message = pcall(f)
  print(ok, (message:gsub("^.-:%d+: ", "")))
end

local b = buffer.new()
print(type(b), getmetatable(b), #b, b:get(), b:get(3))
print(b:put("ab", 1, 2.5):put():put(0 / 0) == b, #b, b:tostring(), tostring(b))
print(b:get(1, 2, 0, nil))
print(b:put("abcdef"):skip(2):get(2), b:skip(100):get())
print(b:putf("%s|%5.1f|%q", true, 0.25, "a\0"):get())
print(b:set("xyz"):put("!"):tostring(), #b:put("x"):reset(), #b:put("x"):free())
print(b:put(setmetatable({}, {__tostring = function() return "object" end})):get())
local other = buffer.new(100):put("other")
print(b:put(other, other):get(), #other, other .. "!", 1 .. other, other .. other)
print(string.format("<%s>", other), load(buffer.new():put("return 7"))())
io.write(other, "\n")

fails(function() b:put(nil) end)
fails(function() b:put("a", {}) end)
fails(function() b:put(b) end)
fails(function() b:get(-1) end)
fails(function() b:skip(2 ^ 40) end)
fails(function() b:putf("%d", "x") end)
fails(function() b.put({}, "x") end)
fails(function() buffer.new(-1) end)
fails(function() buffer.new(1, 2) end)

-- As a queue, with runs of many lengths.
local queue, model = buffer.new(), ""
for i = 1, 300 do
  local piece = string.char(i % 256):rep(i * 7 % 131)
  queue:put(piece)
  model = model .. piece
  local count = i * 11 % 127
  assert(queue:get(count) == model:sub(1, count))
  model = model:sub(count + 1)
  assert(#queue == #model)
end
print(#queue, queue:get() == model)
