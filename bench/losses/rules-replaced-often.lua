-- 80 frozen rules are replaced after every 15,000 requests.
local freeze = ujit and ujit.immutable or function(t) return t end
local function load_rules(version)
  local rules = {}
  for i = 1, 80 do rules[i] = {field = "f" .. i % 4, op = i % 3 == 0 and "is" or "over", value = (i * 13 + version) % 50, points = i} end
  return freeze(rules)
end
local rules
local function score(row)
  local points = 0
  for _, rule in ipairs(rules) do
    local value = row[rule.field]
    if rule.op == "is" and value == rule.value or rule.op == "over" and value > rule.value then points = points + rule.points end
  end
  return points
end
local sum = 0
for request = 0, 600000 do
  if request % 15000 == 0 then rules = load_rules(request / 15000) end
  sum = sum + score{f0 = request % 53, f1 = request * 3 % 47, f2 = request * 7 % 43, f3 = request % 59}
end
print(sum)
