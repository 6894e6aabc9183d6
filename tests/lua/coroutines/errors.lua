-- Errors and tracebacks in a coroutine that has been resumed.
local results = require("outcomes").results
local resume = coroutine.resume

local function started(source, ...)
  local thread = coroutine.create(assert(loadstring(source, "=t")))
  assert(resume(thread, ...))
  return thread
end

local NESTED = [[
local level = ...
local function inner() error(coroutine.yield(), level) end
local function outer() inner() end
outer()]]
for level, expected in pairs{[0] = "m", "t:2: m", "t:3: m", "t:4: m", "m"} do
  results(resume(started(NESTED, level), "m"))(false, expected)
end

local thread, object = started(NESTED), {}
local CALLERS = "\n\tt:2: in function 'inner'\n\tt:3: in function 'outer'\n\tt:4: in main chunk"
results(debug.traceback(thread))("stack traceback:\n\t[C]: in function 'yield'" .. CALLERS)
results(resume(thread, object))(false, object)
results(coroutine.status(thread), debug.traceback(thread, "why"))(
  "dead", "why\nstack traceback:\n\t[C]: in function 'error'" .. CALLERS)
results(debug.traceback(thread, "why", 1))("why\nstack traceback:" .. CALLERS)
results(debug.getlocal(thread, 3, 1))("level", nil)
results(resume(thread))(false, "cannot resume dead coroutine")

thread = started("local function inner() coroutine.yield()\nreturn (debug.traceback()) end\n"
  .. "return (inner())")
results(resume(thread))(true, "stack traceback:\n\tt:2: in function 'inner'\n\tt:3: in main chunk")
results(debug.traceback(thread))("stack traceback:")

results(resume(started("local x = coroutine.yield()\nreturn x.y")))(
  false, "t:2: attempt to index local 'x' (a nil value)")
results(resume(started("return missing(coroutine.yield())")))(
  false, "t:1: attempt to call global 'missing' (a nil value)")
results(resume(started("return ('x'):rep(coroutine.yield())")))(
  false, "t:1: bad argument #1 to 'rep' (number expected, got no value)")

-- `wrap` adds its caller's position to a message, and nothing to other values.
local call_wrapped = assert(loadstring(
  "local value = ...\ncoroutine.wrap(function() error(value, 0) end)()", "=t"))
results(pcall(call_wrapped, "m"))(false, "t:2: m")
results(pcall(call_wrapped, object))(false, object)
