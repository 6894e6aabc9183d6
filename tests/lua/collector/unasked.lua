-- native only
-- Garbage that has grown old goes without any call of the collector, even if compiled code has
-- optimized away the allocations of the loop that waits for it.
local function old(make)
  local holder = {make()}
  collectgarbage()
  holder[1] = nil
end

local weak = setmetatable({}, {__mode = "v"})
old(function() weak[1] = {} return weak[1] end)
while weak[1] do local garbage = {} end

local metatable = {}
local late = setmetatable({}, metatable)
old(function() late[1] = {} return late[1] end)
metatable.__mode = "v"
while late[1] do local garbage = {} end

local finalized = 0
local counting = {__gc = function() finalized = finalized + 1 end}
old(function() return setmetatable({}, counting) end)
repeat local garbage = {} until finalized == 1

-- The value of a dead key, in a table that is never touched again.
owners = setmetatable({}, {__mode = "k"})
old(function() local key = {} owners[key] = setmetatable({}, counting) return key end)
repeat garbage = {} until finalized == 2

local peak = 0
for i = 1, 3e6 do
  setmetatable({}, counting)
  if i % 1000 == 0 then peak = math.max(peak, i + 2 - finalized) end
end
assert(peak < 2.5e6, peak)
collectgarbage()
assert(finalized == 3e6 + 2)
