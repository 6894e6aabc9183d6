-- A registry with methods of its own is nearly emptied, and then often asked whether it is empty.
local registry = {}
function registry.describe() end
for i = 1, 5000 do registry["key" .. i] = i end
for i = 1, 4999 do registry["key" .. i] = nil end
registry.describe = nil
local count = 0
for _ = 1, 100000 do
  if next(registry) then count = count + 1 end
end
print(count)
