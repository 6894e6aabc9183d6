local profile = require "jit.profile"

local function inner(layout, depth) return (profile.dumpstack(layout, depth)) end
local function outer(layout, depth) return (inner(layout, depth)) end
for _, layout in ipairs{"f;", "F;", "lZ < ", "plZ\n"} do
  print((outer(layout, 3):gsub("^.-[;<\n]", "")))
end
print(outer("fZ>", -3), outer("f", 0))

local paused = coroutine.create(function() coroutine.yield() end)
coroutine.resume(paused)
print(profile.dumpstack(paused, "F ", 10))

local count, places, states = 0, {}, ""
local function busy() while count < 8 do end end
profile.start("li1", function(thread, samples, state)
  count, states = count + samples, states .. state
  places[profile.dumpstack(thread, "F", 1)] = true
end)
busy()
profile.stop()
print(places["profile.lua:busy"], states:find("^[NIJGC]+$") ~= nil)

local before, stop = count, os.clock() + 0.05
repeat until os.clock() > stop
profile.stop()
print(count - before)
