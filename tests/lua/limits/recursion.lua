-- native only
-- Every way to recurse without end is an error that pcall catches.
local function object(event, handler) return setmetatable({}, {[event] = handler}) end
local endless = {}
function endless.calls() return 1 + endless.calls() end
function endless.varargs(...) return 1 + endless.varargs(1, 2, (...)) end
function endless.index() return object("__index", function(t, k) return t[k] + 1 end).x end
function endless.newindex() object("__newindex", function(t, k, v) t[k] = v end).x = 1 end
function endless.add() return object("__add", function(a, b) return (a + b) end) + 1 end
function endless.concat() return object("__concat", function(a, b) return (a .. b) end) .. "" end
function endless.call() return object("__call", function(self) return (self()) end)() end
function endless.less() local t = object("__lt", function(a, b) return a < b end) return t < t end
function endless.tostring() return tostring(object("__tostring", tostring)) end
function endless.gsub() return (("x"):gsub(".", endless.gsub)) end
function endless.sort() table.sort({1, 2}, endless.sort) end
function endless.foreach() table.foreach({1}, endless.foreach) end
function endless.iterator() for _ in endless.iterator do end end
function endless.pcall() error(select(2, pcall(endless.pcall)), 0) end
function endless.load() error(select(2, load(endless.load)), 0) end
function endless.resume() error(select(2, coroutine.resume(coroutine.create(endless.resume))), 0) end
function endless.wrap() return (coroutine.wrap(endless.wrap)()) end
function endless.sandbox()
  error(select(2, require("frostlua.sandbox").run("f()", {env = {f = endless.sandbox}})), 0)
end
function endless.compiler()
  assert(loadstring("return ((1))"))
  return 1 + endless.compiler()
end

local function overflows(name, ok, message)
  assert(not ok and message:find("stack overflow", 1, true), name)
end
for name, recurse in pairs(endless) do overflows(name, pcall(recurse)) end
for _, name in ipairs{"index", "gsub", "pcall"} do
  overflows(name, coroutine.resume(coroutine.create(endless[name])))
end

-- This one would need memory in proportion to the square of its depth.
local function growing(...) growing(1, ...) end
assert(select(2, pcall(growing, unpack({}, 1, 4000))):find("stack overflow"))

-- A message handler has room of its own, and one that overflows too still ends.
local function fresh() return loadstring("local function f() return 1 + f() end f()") end
local _, trace = xpcall(fresh(), debug.traceback)
assert(trace:find("stack overflow") and trace:find("stack traceback") and #trace < 5000)
assert(not xpcall(fresh(), fresh()))

-- The second time, the recursion is in compiled code.
overflows("compiled", pcall(endless.calls))

local t = {}
setmetatable(t, {__index = t, __newindex = t})
assert(select(2, pcall(function() return t.x end)):find("loop in gettable"))
assert(select(2, pcall(function() t.x = 1 end)):find("loop in settable"))

for event, use in pairs{
  __index = function(first) return first.x end, __newindex = function(first) first.x = 2 end,
} do
  local function chain(n) return n == 1 and {x = 1} or object(event, chain(n - 1)) end
  assert(pcall(use, chain(100)) and not pcall(use, chain(101)), event)
end

local handler_calls = 0
local _, message = xpcall(error, function() handler_calls = handler_calls + 1 error() end)
assert(message == "error in error handling" and handler_calls == 200)

-- These nest beyond the 200 levels of lua5.1.
for name, nest in pairs{
  metamethod = function(inner) return object("__index", inner).x end,
  callback = function(inner) return (("x"):gsub(".", inner)) end,
  coroutine = function(inner) return (coroutine.wrap(inner)()) end,
} do
  local function level(n) return n == 0 and "bottom" or nest(function() return level(n - 1) end) end
  assert(level(2000) == "bottom", name)
end

-- What lua5.1 allows works, with a yield at the deepest point too.
local function depth(n, at_bottom) return n == 0 and at_bottom(0) or 1 + depth(n - 1, at_bottom) end
for _ = 1, 3 do
  assert(depth(20000, tonumber) == 20000)
  local thread = coroutine.wrap(depth)
  assert(thread(20000, coroutine.yield) == 0 and thread(0) == 20000)
end
local function tail(n) if n == 0 then return "done" end return tail(n - 1) end
assert(tail(3e6) == "done")
