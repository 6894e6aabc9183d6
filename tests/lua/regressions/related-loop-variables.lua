-- native only
-- Most iterations leave b = a + 1, so a test of b seems to bound a. A rare branch breaks the link.
local digits = {}
for i = 1, 64 do digits[i] = i % 8 end
local a, b, large = 0, 1, 0
for i = 1, 75000 do
  if b < 50 then
    if a >= 60 then large = large + 1 end
  end
  a = digits[i % 64 + 1]
  b = a + 1
  if i > 5000 and i % 7 == 0 then a, b = a + 100, digits[3] end
end
assert(large == 10000, large)
