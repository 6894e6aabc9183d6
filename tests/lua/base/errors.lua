-- `error`, `assert`, `pcall` and `xpcall`.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function message_of(source, ...)
  return select(2, pcall(assert(loadstring(source, "=t")), ...))
end

local LEVELS = [[
local level = ...
local function inner() error("m", level) end
local function outer() inner() end
outer()]]
for level, expected in pairs{[0] = "m", "t:2: m", "t:3: m", "t:4: m", "m", [50] = "m"} do
  results(message_of(LEVELS, level))(expected)
  local function chunk() assert(loadstring(LEVELS, "=t"))(level) end
  if level ~= 4 then results(xpcall(chunk, tostring))(false, expected) end
end
results(message_of("local function f() error('m', 2) end\nreturn f()"))("m")
results(message_of("local function f() error('m', 3) end\nlocal function g() return f() end\ng()"))(
  "t:3: m")

local object = {}
results(pcall(error, object))(false, object)
results(pcall(error))(false, nil)
results(pcall(error, false, 2))(false, false)
results(message_of("error(12)"), message_of("error(12, 0)"))("t:1: 12", 12)
results(message_of("error('a\\0b')"))("t:1: a\0b")

results(assert(1, nil, "three"))(1, nil, "three")
results(message_of("assert(false)"), message_of("assert(nil, 5)"))(
  "t:1: assertion failed!", "t:1: 5")
results(message_of("assert(nil, '100%s\\0rest')"))("t:1: 100%s")
failure("bad argument #1 to '?' (value expected)", assert)
failure("bad argument #2 to '?' (string expected, got table)", assert, false, object)

results(pcall(select, "#", nil, nil))(true, 2)
results(pcall(function() end))(true)
results(pcall(nil))(false, "attempt to call a nil value")
results(pcall(pcall, error, "x"))(true, false, "x")
failure("bad argument #1 to '?' (value expected)", pcall)

local function fail() error("first", 0) end
results(xpcall(function() return 1, nil end, error))(true, 1, nil)
results(xpcall(fail, function(m) return m .. "!", "dropped" end))(false, "first!")
results(xpcall(fail, function() end))(false, nil)
results(xpcall(fail, fail))(false, "error in error handling")
results(xpcall(fail, nil))(false, "error in error handling")
results(xpcall(nil, string.upper))(false, "ATTEMPT TO CALL A NIL VALUE")
failure("bad argument #2 to '?' (value expected)", xpcall, fail)

-- A handler sees only the errors that no inner call catches, and is in force again after one.
local handled = {}
local function record(m) handled[#handled + 1] = m; return m end
results(xpcall(function()
  pcall(fail)
  xpcall(fail, tostring)
  coroutine.resume(coroutine.create(fail))
  error("last", 0)
end, record))(false, "last")
results(unpack(handled))("last")
