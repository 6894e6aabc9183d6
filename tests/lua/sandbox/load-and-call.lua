local sandbox = require "frostlua.sandbox"

local function fails_with(message, ok, problem)
  assert(ok == false and problem:find(message, 1, true), problem)
end

-- A script takes arguments, and keeps its own globals.
local source = "count = (count or start) + 1 return count, select('#', ...), ..."
local first = assert(sandbox.load(source, {env = {start = 10}}))
local second = assert(sandbox.load(source, {env = {start = 20}}))
assert(first() and second())
local ok, total, given, a, b = first("a", nil)
assert(ok == true and total == 12 and given == 2 and a == "a" and b == nil and count == nil)

local script, message = sandbox.load("x = = 1", {name = "rule"})
assert(script == nil and message == "rule:1: unexpected symbol near '='")
assert(sandbox.load(string.dump(function() end)) == nil)
fails_with("global 'io'", assert(sandbox.load "io.open 'x'")())

-- Each call has the limits afresh.
local spin = assert(sandbox.load("while ... do end return 'done'", {max_time = 0.5}))
fails_with("time limit exceeded", spin(true))
assert(select(2, spin(false)) == "done")

-- `call` limits what a script has returned, and any other function.
local _, returned = sandbox.run "return function(forever, ...) while forever do end return ... end"
fails_with("time limit exceeded", sandbox.call(returned, {max_time = 0.1}, true))
assert(select(3, sandbox.call(returned, nil, false, 1, 2)) == 2)
assert(select(2, sandbox.call(math.max, {max_memory = 1}, 3, 4)) == 4)
fails_with("function expected", pcall(sandbox.call, "return 1"))
fails_with("invalid option 'env'", pcall(sandbox.call, print, {env = {}}))
fails_with("'max_time' must be a positive number", pcall(sandbox.load, "", {max_time = 0}))

-- One script's random numbers are not another's.
local draw = "if ... then math.randomseed(...) end return math.random(1e9)"
local alone, disturbed, other = sandbox.load(draw), sandbox.load(draw), sandbox.load(draw)
local expected = {select(2, alone()), (select(2, alone()))}
assert(expected[1] ~= expected[2] and select(2, disturbed()) == expected[1])
other(99)
assert(select(2, disturbed()) == expected[2])

-- What a script returns can neither yield the host's coroutine nor get hold of it.
local _, escapes = sandbox.run [[return {
  function() coroutine.yield "escaped" end, coroutine.yield,
  running = function() return coroutine.running() end,
  own = function() return coroutine.wrap(function() coroutine.yield(coroutine.running()) end)() end}]]
assert(coroutine.wrap(function()
  for _, escape in ipairs(escapes) do fails_with("attempt to yield across", pcall(escape)) end
  assert(escapes.running() == nil and type(escapes.own()) == "thread")
  return "stayed"
end)() == "stayed")
