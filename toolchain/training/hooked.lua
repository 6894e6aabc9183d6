-- Work for the C compiler's profile: a hook sends each instruction the general way.
local events, sum = 0, 0
local point = { x = 0.5, steps = {} }
local function step(target, i)
  target.x = target.x / 2 + i % 7
  target.steps[i % 8 + 1] = i
  return target.x > 6 and 1 or #target.steps
end
for _, mask in ipairs { "c", "r", "l", "" } do
  debug.sethook(function() events = events + 1 end, mask, 50)
  for i = 1, 100000 do sum = sum + step(point, i) * 2 - 1 end
end
debug.sethook()
assert(events > 0 and sum > 0)
