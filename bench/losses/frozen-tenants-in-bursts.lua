-- 40 tenants with 40 frozen rules each take turns, in bursts of 60 requests.
local freeze = ujit and ujit.immutable or function(t) return t end
local tenants = {}
for t = 1, 40 do
  local rules = {}
  for i = 1, 40 do rules[i] = {field = "f" .. (i + t) % 3, limit = (i * 17 + t) % 100, points = i} end
  tenants[t] = freeze(rules)
end
local function score(rules, row)
  local points = 0
  for _, rule in ipairs(rules) do if row[rule.field] > rule.limit then points = points + rule.points end end
  return points
end
local sum = 0
for n = 0, 1400000 do
  sum = sum + score(tenants[math.floor(n / 60) * 7 % 40 + 1], {f0 = n % 97, f1 = n * 7 % 89, f2 = n * 13 % 83})
end
print(sum)
