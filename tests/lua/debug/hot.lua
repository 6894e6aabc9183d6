-- native only
-- The debug library, used from loops that are already compiled.
local results = require("outcomes").results
local TURNS, LATE = 20000, 19000

local function work(i) return i % 3 end

-- The events of the turns after the one in which a callee sets the hook.
local function count_events(mask, count, turns)
  local events = 0
  local function hook() events = events + 1 end
  local function maybe_hook(i) if i == turns - 100 then debug.sethook(hook, mask, count) end end
  for i = 1, turns do
    work(i)
    maybe_hook(i)
  end
  debug.sethook()
  return events
end
for _, request in ipairs{{"c", 0}, {"r", 0}, {"l", 0}, {"", 7}} do
  local cold = count_events(request[1], request[2], 101)
  assert(cold > 100)
  for _ = 1, 3 do results(count_events(request[1], request[2], TURNS))(cold) end
end

-- A hook on a coroutine whose loop was compiled into that of its resumer.
local lines = 0
local thread = coroutine.create(function() while true do coroutine.yield() end end)
for i = 1, TURNS do
  if i == LATE + 1 then debug.sethook(thread, function() lines = lines + 1 end, "l") end
  coroutine.resume(thread)
end
results(lines)(TURNS - LATE)

local function spin(turns) for _ = 1, turns do end end
spin(TURNS)
results(pcall(function()
  debug.sethook(function() debug.sethook() error("enough", 0) end, "", 1000)
  spin(1 / 0)
end))(false, "enough")

local function add_to_caller(i)
  if i > LATE then debug.setlocal(2, 1, select(2, debug.getlocal(2, 1)) + 1000) end
end
results((function(total)
  for i = 1, TURNS do add_to_caller(i); total = total + 1 end
  return total
end)(0))(TURNS + (TURNS - LATE) * 1000)

local weight, total = 1, 0
local function weigh() return weight end
for i = 1, TURNS do
  if i == LATE + 1 then debug.setupvalue(weigh, 1, 10) end
  total = total + weigh()
end
results(total)(LATE + (TURNS - LATE) * 10)

local function caller_line() return debug.getinfo(2, "l").currentline end
local base = caller_line()
for i = 1, TURNS do
  if i % 2 == 0 then assert(caller_line() == base + 2)
  else assert(caller_line() == base + 3) end
end
