-- Call, return and count hooks. language/line-events.lua has the line hooks.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

-- The events of running `source` as a coroutine, to its end.
local function events(source, mask)
  local thread, seen = coroutine.create(assert(loadstring(source, "=t"))), {}
  debug.sethook(thread, function(event, line)
    local name = event ~= "tail return" and debug.getinfo(2, "n").name
    seen[#seen + 1] = line or name and event .. ":" .. name or event
  end, mask)
  while coroutine.status(thread) ~= "dead" do assert(coroutine.resume(thread)) end
  return table.concat(seen, " ")
end

results(events("local function f() type(1) end f()", "cr"))(
  "call call:f call:type return:type return:f return")
results(events("local function f() end local function g() return f() end g()", "r"))(
  "return tail return return")
results(events("return type(1)", "cr"))("call call:type return:type return")
results(events("pcall(error)", "cr"))("call call:pcall call return:pcall return")
results(events("local _ = setmetatable({}, {__index = function() end}).x", "c"))(
  "call call:setmetatable call")
results(events("coroutine.yield()\nx = 1", "crl"))("call 1 call:yield return:yield 2 return")
results(events("pcall(coroutine.yield)", "cr"))("call call:pcall call return return:pcall return")
results(events("for _ in ('a'):gmatch('.') do end", "c"))(
  "call call:gmatch call:(for generator) call:(for generator)")
results(events("local function f()\nwhile x do\nx = nil end end x = 1 f()", "c"))("call call:f")
results(events("coroutine.wrap(function() type(1) end)()", "c"))("call call:wrap call")

local arguments = {}
local function lua_function(a) return a end
debug.sethook(function() arguments[#arguments + 1] = select(2, debug.getlocal(2, 1)) end, "c")
lua_function("to Lua")
type("to a built-in")
debug.sethook()
results(arguments[1], arguments[2])("to Lua", "to a built-in")

local seen = {}
debug.sethook(function(event) seen[#seen + 1] = event .. ":" .. debug.getinfo(2).name end, "cr")
debug.sethook()
results(unpack(seen))("return:sethook", "call:sethook")

local function idle() end
results(debug.gethook())(nil, "", 0)
debug.sethook(idle, "lrc", 5)
local hook, mask, count = debug.gethook()
debug.sethook()
results(hook, mask, count)(idle, "crl", 5)

local ticks = 0
debug.sethook(function(...) ticks = ticks + 1; results(...)("count", nil) end, "", 10)
for _ = 1, 200 do end
debug.sethook()
assert(ticks == 20, ticks)

failure("enough", function()
  debug.sethook(function() debug.sethook() error("enough") end, "", 50)
  while true do end
end)

local thread = coroutine.create(function() end)
debug.sethook(thread, function() coroutine.yield() end, "l")
results(debug.gethook(), coroutine.resume(thread))(
  nil, false, "attempt to yield across metamethod/C-call boundary")
