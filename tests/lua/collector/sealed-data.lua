-- native only
-- Large sealed data is out of the collector's sight, but all that it leads to stays alive.
local COUNT = 20000
local finalized = 0
local class = {__gc = function() finalized = finalized + 1 end, __index = {kind = "record"}}
class.__gc = setfenv(loadstring("count()"), {count = class.__gc})

local function make(round)
  local data = {}
  for i = 1, COUNT do
    local record = {id = i, name = "item " .. i, [0.5] = round, i, nil, "x" .. i}
    record.id = record.id + 0.5
    if i % 100 == 0 then
      record.get = setfenv(loadstring("return box[1]"), {box = {i}})
      record.weak = setmetatable({{i}, key = {i}}, {__mode = "v"})
      record.long = ("x"):rep(300) .. i
      record.long = record.long .. "y"
      setmetatable(record, class)
    end
    data[i] = record
  end
  return data
end

local function churn()
  for _ = 1, 2 do
    local junk = {}
    for i = 1, 50000 do junk[i] = {name = "junk " .. i, i} end
    collectgarbage()
  end
end

local watched, notes = setmetatable({}, {__mode = "v"}), setmetatable({}, {__mode = "k"})
for round = 1, 3 do
  collectgarbage("stop")
  local data = make(round)
  watched[round], notes[data[1]] = data, {round}
  local lazy_copy = table.clone(data)
  if round == 2 then
    for _, record in ipairs(data) do ujit.seal(record) end
  end
  ujit.seal(data)
  collectgarbage("restart")
  lazy_copy[1] = {"mutable"}
  churn()
  assert(lazy_copy[1][1] == "mutable" and lazy_copy[2] == data[2])
end
churn()

for round = 1, 3 do
  local data = watched[round]
  local state, copy = table.snapshot(data), table.clone(data[100])
  notes[data[2]], copy.name = {round}, "changed"
  churn()
  assert(notes[data[1]][1] == round and notes[data[2]][1] == round)
  assert(state == table.snapshot(data) and copy.id == 100.5)
  for i, record in ipairs(data) do
    assert(record.id == i + 0.5 and record.name == "item " .. i and record[3] == "x" .. i)
    assert(record[0.5] == round)
    if i % 100 == 0 then
      assert(record.get() == i and record.weak[1][1] == i and record.weak.key[1] == i)
      assert(record.kind == "record" and record.long == ("x"):rep(300) .. i .. "y")
    end
  end
end
assert(finalized == 0)
assert(collectgarbage("count") > 3 * COUNT * 0.2)
