-- Globals keep being defined while hot code tests for one that is missing.
local function work()
  local sum = 0
  for _ = 1, 2000 do sum = sum + (VERBOSE and 2 or 1) end
  return sum
end
local total = 0
for i = 1, 5000 do
  _G["setting" .. i] = i
  total = total + work()
end
print(total)
