-- A recursion goes nearly as deep as lua5.1 allows, again and again.
local function depth(n)
  if n == 0 then return 0 end
  return math.max(depth(n - 1), 1) + 1
end
local total = 0
for _ = 1, 60 do total = total + depth(15000) end
print(total)
