-- native only
-- The count includes all that is alive, in every phase of a cycle.
local live = {}
for i = 1, 300000 do live[i] = {i} end
collectgarbage()
local alive, lowest = collectgarbage("count"), math.huge
local recent = {}
for i = 1, 3000000 do
  recent[i % 50000 + 1] = {i}
  if i % 1000 == 0 then lowest = math.min(lowest, collectgarbage("count")) end
end
assert(lowest > 0.9 * alive and #live == 300000, lowest)
