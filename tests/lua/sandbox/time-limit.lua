local run = require("frostlua.sandbox").run
local function stops(source, env)
  local ok, message = run(source, {max_time = 0.05, env = env})
  assert(not ok and message == "time limit exceeded", source .. ": " .. tostring(message))
end

stops "while true do end"
stops "local n = 0 for i = 1, math.huge do n = n + i end"
stops "::again:: goto again"
stops "local function f() return f() end f()"
stops "local function f(n) return n < 2 and 1 or f(n - 1) + f(n - 2) end f(200)"
stops "coroutine.wrap(function() while true do end end)()"
stops "for _ in coroutine.wrap(function() while true do coroutine.yield(1) end end) do end"
stops "table.sort({3, 2, 1}, function() while true do end end)"
stops("spin()", {spin = function() while true do end end})

-- Inside the library.
stops "string.find(('a'):rep(60), ('a*'):rep(30) .. '[bc]')"
stops "string.gsub(('a'):rep(60), ('.-'):rep(30) .. '%f[b]', '')"
stops "for _ = 1, 100 do table.move({}, -2 ^ 30, 2 ^ 30, 1) end"
stops "load(os.time)"

-- The script cannot swallow the error.
stops "local function spin() while true do end end while true do pcall(spin) end"
local progress = {}
stops("pcall(function() while true do end end) progress.went_on = true", {progress = progress})
assert(progress.went_on == nil)
stops "return pcall(pcall, function() while true do end end)"
stops "local function spin() while true do end end while true do xpcall(spin, spin) end"
stops "while true do coroutine.resume(coroutine.create(function() while true do end end)) end"
stops "while true do load(function() while true do end end) end"

-- A run inside another has the nearer deadline.
stops("run('while true do end', {max_time = 1000}) while true do end", {run = run})
stops("run('', {max_time = 0.01}) while true do end", {run = run})
assert(select(3, run("return run('while true do end', {max_time = 0.01})",
  {max_time = 1000, env = {run = run}})) == "time limit exceeded")

-- The host goes on, and no timer is left behind.
assert(select(2, run("return 1", {max_time = math.huge})) == 1)
run("return 1", {max_time = 0.05})
local start = os.clock()
while os.clock() - start < 0.1 do end
