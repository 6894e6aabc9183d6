-- native only
-- Sealed data in use, with a whole cycle or a step of one before every instruction.
local finalized = 0

local function make()
  local data = {ballast = {}, point = {1, 2}, state = @{1, 2}, text = ("ab"):rep(9)}
  for i = 1, 25000 do data.ballast[i] = {"name " .. i % 10} end
  data.rate = setfenv(loadstring("local n = ... last = {n} return rates[1] * n"), {rates = {3}})
  data.class = {__index = {kind = "sealed"}}
  data.class.__gc = setfenv(loadstring("count()"), {count = function() finalized = finalized + 1 end})
  data.held = {{"value"}, {"key"}}
  data.weak = setmetatable({data.held[1], [data.held[2]] = true}, {__mode = "kv"})
  data.mortal = setmetatable({}, data.class)
  return data
end

local function use(watched, notes, early_clone)
  local data = watched[1]
  assert(data.rate(2) == 6 and getfenv(data.rate).last[1] == 2)
  setfenv(data.rate, {rates = {4}})
  assert(data.rate(2) == 8)
  assert(data.weak[1][1] == "value" and data.weak[data.held[2]] and watched[2] == data.rate)
  notes[data.ballast[2]] = {"late"}
  assert(notes[data.point][1] == "early" and notes[data.ballast[2]][1] == "late")
  local large, small = table.clone(data.ballast), table.clone(data)
  large[1], small.text, early_clone[3] = {"new"}, {"new"}, {"new"}
  assert(large[1][1] == small.text[1] and early_clone[3][1] == "new" and large[2][1] == "name 2")
  assert(data.ballast[1][1] == "name 1" and data.text == ("ab"):rep(9))
  assert(table.snapshot(data.point) == data.state and data.state == @{1, 2})
  assert(table.snapshot(data.ballast) == table.snapshot(table.clone(data.ballast)))
  for _ = 1, 10 do assert(setmetatable({}, data.class).kind == "sealed") end
  assert(ujit.seal {data.point, {"later"}}[2][1] == "later" and data.mortal.kind == "sealed")
  return data
end

local function step() collectgarbage("step", 64) end
local function collect() collectgarbage() end

for round, hook in ipairs {collect, step} do
  local data = make()
  local watched = setmetatable({data, data.rate}, {__mode = "v"})
  local notes = setmetatable({[data.point] = {"early"}}, {__mode = "k"})
  local early_clone, sum = table.clone(data.ballast), 0
  for _ = 1, 5000 do sum = sum + data.rate(1) end
  -- The steps need a heap that is too large to be collected in one piece.
  local junk = {}
  for i = 1, hook == step and 30000 or 0 do junk[i] = {} end
  debug.sethook(hook, "", 1)
  ujit.seal(data)
  data = nil
  data = use(watched, notes, early_clone)
  debug.sethook()
  for i = 1, 5000 do
    sum = sum + data.rate(1)
    if i % 100 == 0 then hook() end
  end
  collectgarbage()
  assert(sum == 5000 * 7 and finalized == 10 * round)
end
