-- native only
-- In a large heap, steps spread a cycle out, and nothing that the program moves about is lost.
local COUNT = 200000
local world, weak = {}, setmetatable({}, {__mode = "v"})
for i = 1, COUNT do world[i] = {id = i, tags = {i}} end
collectgarbage()

local seed, finalized = 1, false
local function random()
  seed = seed * 16807 % 2147483647
  return seed % COUNT + 1
end
local function leave_garbage()
  weak[1] = {}
  getmetatable(newproxy(true)).__gc = function() finalized = true end
end
leave_garbage()
for _ = 1, 3 do
  local steps = 0
  repeat
    for _ = 1, 50 do
      local a, b, c = random(), random(), random()
      world[a], world[b] = world[b], world[a]
      world[c] = {id = world[c].id, tags = world[c].tags}
    end
    steps = steps + 1
  until collectgarbage("step", 100)
  assert(steps > 50 and steps < 5000, steps)
end
assert(finalized and weak[1] == nil)
local sum = 0
for _, record in ipairs(world) do
  assert(record.tags[1] == record.id)
  sum = sum + record.id
end
assert(sum == COUNT * (COUNT + 1) / 2)

local function peak_with_pause(pause)
  collectgarbage("setpause", pause)
  collectgarbage()
  local base, peak = collectgarbage("count"), 0
  for i = 1, 8 * COUNT do
    world[i % COUNT + 1] = {id = i, tags = {i}}
    if i % 1000 == 0 then peak = math.max(peak, collectgarbage("count")) end
  end
  return peak / base
end
local eager, usual, patient = peak_with_pause(100), peak_with_pause(200), peak_with_pause(500)
assert(eager < usual and usual * 1.3 < patient, ("%g %g %g"):format(eager, usual, patient))
