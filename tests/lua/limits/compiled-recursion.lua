-- native only
-- Inlined levels use almost no stack, so they are counted, and a failure gives the count back.
local depth = 0
local function descend(n)
  if n == 0 then return 0 end
  depth = depth + 1
  return 1 + descend(n - 1)
end
for _ = 1, 200 do descend(100) end

for _ = 1, 3 do
  depth = 0
  local ok, message = pcall(descend, -1)
  assert(not ok and message:find("stack overflow"), message)
  assert(depth > 20000 and depth < 500000, depth)
end
assert(descend(20000) == 20000)
