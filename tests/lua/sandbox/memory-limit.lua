-- native only
local run = require("frostlua.sandbox").run
local function limited(source, env) return run(source, {max_memory = 16, env = env}) end
local function exhausts(source, env)
  local ok, message = limited(source, env)
  assert(not ok and message:find("not enough memory$"), source .. ": " .. tostring(message))
end

exhausts "local list while true do list = {list} end"
exhausts "local t = {} for i = 1, math.huge do t[i] = i end"
exhausts "local t = {} for i = 1, math.huge do t['key' .. i] = true end"
exhausts "local s = 'x' while true do s = s .. s end"
exhausts "local s = '' while true do s = s .. 'some more' end"
exhausts "return ('x'):rep(1e8)"
exhausts "return (('x'):rep(1e4):gsub('.', ('y'):rep(1e4)))"
exhausts "return table.concat({('x'):rep(5000):byte(1, -1)}, ('y'):rep(1e5))"
exhausts "coroutine.wrap(function() local list while true do list = {list} end end)()"
exhausts "local f while true do local g = f f = coroutine.wrap(function() return g end) end"
exhausts "assert(loadstring(('x = {1, 2} '):rep(1e6)))"

-- Garbage does not count, whether it is the script's or the host's.
assert(limited "for i = 1, 30 do local t = {} for j = 1, 50000 do t[j] = {} end end")
local ballast = ("x"):rep(1e8)
assert(limited "return #('x'):rep(1e7)" and #ballast == 1e8)
ballast = nil
collectgarbage()

-- What one run has wasted is not a gift to the next.
local function reach()
  local count = {0}
  exhausts("local list for i = 1, math.huge do list, count[1] = {list}, i end", {count = count})
  return count[1]
end
local first = reach()
for _ = 1, 8 do assert(reach() < 2 * first) end

-- The script may catch the error and go on, any number of times.
assert(limited [[
  local function hog() local list while true do list = {list} end end
  for _ = 1, 5 do
    assert(select(2, pcall(hog)) == "not enough memory")
    local thread = coroutine.create(hog)
    assert(select(2, coroutine.resume(thread)) == "not enough memory")
    assert(coroutine.status(thread) == "dead" and coroutine.running() == nil)
  end
]])

-- A refusal in a hot loop reaches the nearest pcall.
assert(limited [[
  local piece = ("x"):rep(1e7)
  local function join(a, b) return #(a .. b .. b):upper() end
  local function attempt(a, b) return pcall(join, a, b) end
  for i = 1, 6000 do
    local big = i > 3000 and i % 100 == 0
    assert(attempt("a", big and piece or "b") == not big)
  end
]])

-- A run inside another stays within the limits of both.
exhausts("assert(run([[return ('x'):rep(1e8)]], {max_memory = 1000}))", {run = run})
exhausts("run('', {max_memory = 1000}) return ('x'):rep(1e8)", {run = run})
assert(limited("assert(not run([[return ('x'):rep(1e7)]], {max_memory = 1})) return ('x'):rep(1e7)",
  {run = run}))

-- The host is not limited afterwards.
assert(#("x"):rep(1e8) == 1e8)
