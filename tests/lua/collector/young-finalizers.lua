-- native only
-- Objects that die young are finalized without a cycle, once each, and can still be revived.
local ballast = {}
for i = 1, 300000 do ballast[i] = {i} end

local model, alive, most, revived = newproxy(true), 0, 0, {}
local seen = {}
getmetatable(model).__gc = function(proxy)
  if proxy == model then return end
  local number = debug.getfenv(proxy)[1]
  assert(not seen[number])
  seen[number], alive = true, alive - 1
  if number % 1000 == 0 then revived[number] = proxy end
end
local kept = {}
for number = 1, 50000 do
  local proxy = debug.setfenv(newproxy(model), {number})
  if number % 500 == 1 then kept[number] = proxy end
  alive = alive + 1
  most = math.max(most, alive)
end
assert(most < 2000, most)
collectgarbage()
for number in pairs(kept) do assert(not seen[number]) end
for number, proxy in pairs(revived) do assert(debug.getfenv(proxy)[1] == number) end
assert(alive <= 101 and revived[1000], alive)

-- Those in weak tables wait for a cycle, which their number brings about.
local notes, values = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
local noted = newproxy(true)
getmetatable(noted).__gc = function(proxy)
  if proxy == noted then return end
  assert(values[notes[proxy][1]] == nil)
  alive = alive - 1
end
for number = 1, 200000 do
  local proxy = newproxy(noted)
  notes[proxy], values[number] = {number}, proxy
  alive = alive + 1
  most = math.max(most, alive)
end
assert(most < 60000, most)

-- After a stop, all that has died goes in one order.
local order = {}
collectgarbage("stop")
for number = 1, 30000 do
  getmetatable(newproxy(true)).__gc = function() order[#order + 1] = number end
end
collectgarbage()
assert(#order >= 29999)
for i = 2, #order do assert(order[i] == order[i - 1] - 1) end
