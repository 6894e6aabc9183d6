-- native only
assert(collectgarbage() == 0 and collectgarbage("collect") == 0)
assert(collectgarbage("setpause", 150) == 200 and collectgarbage("setpause", 200) == 150)
assert(collectgarbage("setstepmul", 400) == 200 and collectgarbage("setstepmul", 200) == 400)
assert(select(2, pcall(collectgarbage, "all")):find("invalid option 'all'"))

local before = collectgarbage("count")
assert(math.abs(gcinfo() - before) < 2)
big = ("x"):rep(8 * 2 ^ 20)
local growth = collectgarbage("count") - before
assert(growth > 8000 and growth < 9000, growth)
big = nil
collectgarbage()
assert(collectgarbage("count") - before < 500)

local steps = 1
while not collectgarbage("step") do steps = steps + 1 end
assert(steps > 10 and collectgarbage("step", 1e6) == true)

-- While the collector is stopped, the count only grows, and nothing is seen to die.
local weak, finalized = setmetatable({{}}, {__mode = "v"}), false
local survivor = {}
weak[1] = survivor
assert(collectgarbage("stop") == 0)
survivor, weak[2] = nil, {}
getmetatable(newproxy(true)).__gc = function() finalized = true end
before = collectgarbage("count")
for i = 1, 3000 do big = ("x"):rep(100000 + i) end
assert(collectgarbage("count") - before > 290000)
assert(weak[1] and weak[2] and not finalized)
assert(collectgarbage("restart") == 0)
collectgarbage()
assert(not weak[1] and not weak[2] and finalized)
