local object = {}
print(select(2, pcall(assert, false, object)) == object, pcall(assert, nil, nil))
print(tonumber("0b101"), tonumber(" -0B11 "), tonumber("0b2"), tonumber("1\0"), tonumber("-ff", 16))
print(0 / 0, -(0 / 0), "" .. 0 / 0, 1234567890123.25, "zero\0byte", (pcall(xpcall, print)))
print(table.concat({0 / 0, 1234567890123.25}, " "))
print(collectgarbage("isrunning"), math.mod, string.gfind, table.setn, package.config)
print(package.searchpath("a.b", "?.x"))
print(loadstring(function() end) ~= nil, load(12))

print(coroutine.isyieldable(), coroutine.wrap(function()
  local function inside() return tostring(coroutine.isyieldable()) end
  return inside(), select(2, pcall(inside)), (("x"):gsub(".", inside))
end)())
print(coroutine.resume(coroutine.create(math.abs), -1))
local echo = coroutine.wrap(coroutine.yield)
print(echo(1), echo(2), (pcall(echo)))

print(math.log(8, 2), math.log(1000, 10), math.log(2, 1), ("%.17g"):format(math.deg(0.1)))
print(math.min(0 / 0, 1), math.max(1, 0 / 0), math.min(3, 1, 2), math.max(1.5, 4, 2))
print(math.random(), math.random(100), math.random(5, 10))
math.randomseed(42.5)
print(math.random(2 ^ 40), math.random(0), math.random(5, 1), math.random(2.5, 7.5))

local named = setmetatable({}, {__tostring = function() return "named" end})
print(("%s %s %7s %.3s %q"):format(nil, true, named, false, named))
print(("%q|%3s|%c|%F"):format("\0001\0a\r\n\127\200", "\0", 0, 1))
print(("%.0f %.0f %.2f %.2f %.0e %.2g %5.1f"):format(0.5, -2.5, 1.125, 1.005, 25, 105, 0 / 0))
print(("table: %p"):format(object) == tostring(object), ("%p %p"):format(nil, 1))
print(("a b\1g"):gsub("%g", "x"), ("a b"):match("[%G]"), ("a b"):find("%g%G"), ("a"):gmatch("%g")())
print(("a"):rep(3, 1), next(require "table.new"(-1, 0)), os.date("!%-d|%Ey|%3H|%", 0))

local file = io.tmpfile()
file:write("a\nb\nc\n12 d\nlast")
file:seek("set")
print(file:read("*L", "L", "l", "n", "a"))
file:seek("set")
for first, rest in file:lines(1, "*L") do print(first, rest) end
print(file:lines()())
