-- native only
-- Objects that die young are finalized without a cycle, once each, and can still be revived.
local ballast = {}
for i = 1, 300000 do ballast[i] = {i} end

local model, alive, most, revived = newproxy(true), 0, 0, {}
local notes, values = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
local seen = {}
getmetatable(model).__gc = function(proxy)
  if proxy == model then return end
  local number = notes[proxy][1]
  assert(not seen[number] and values[number] == nil)
  seen[number], alive = true, alive - 1
  if number % 1000 == 0 then revived[number] = proxy end
end
local kept = {}
for number = 1, 50000 do
  local proxy = newproxy(model)
  notes[proxy], values[number] = {number}, proxy
  if number % 500 == 1 then kept[number] = proxy end
  alive = alive + 1
  most = math.max(most, alive)
end
assert(most < 2000, most)
collectgarbage()
for number, proxy in pairs(kept) do assert(not seen[number] and values[number] == proxy) end
for number, proxy in pairs(revived) do assert(notes[proxy][1] == number) end
assert(alive <= 101 and revived[1000], alive)

-- After a stop, all that has died goes in one order.
local order = {}
collectgarbage("stop")
for number = 1, 30000 do
  getmetatable(newproxy(true)).__gc = function() order[#order + 1] = number end
end
collectgarbage()
assert(#order >= 29999)
for i = 2, #order do assert(order[i] == order[i - 1] - 1) end
