-- Prices orders with a rule list, first as plain tables and then frozen.

local function make_rules()
  return {
    { field = "units", at_least = 50, factor = 0.9 },
    { field = "total", at_least = 800, factor = 0.95 },
    { field = "years", at_least = 5, factor = 0.97 },
    { field = "returns", at_least = 3, factor = 1.02 },
  }
end

local function price(rules, order)
  local result = order.total
  for _, rule in ipairs(rules) do
    if order[rule.field] >= rule.at_least then result = result * rule.factor end
  end
  return result
end

local orders = {}
for i = 1, 1000 do
  orders[i] = { units = i * 7 % 90, total = i * 37 % 1000 + 0.5, years = i % 9, returns = i % 4 }
end

local function time(label, rules)
  local start, sum = os.clock(), 0
  for _ = 1, 10000 do
    for i = 1, #orders do sum = sum + price(rules, orders[i]) end
  end
  local seconds = os.clock() - start
  print(string.format("%-9s %.3f s   (sum %.2f)", label, seconds, sum))
  return seconds
end

print("Pricing 10,000,000 orders")
local unfrozen = time("unfrozen", make_rules())
local rules = ujit.immutable(make_rules())
local frozen = time("frozen", rules)
print(string.format("Frozen rules ran %.1f times as fast.", unfrozen / frozen))

local _, refusal = pcall(function() rules[1].factor = 0 end)
print("A write is refused: " .. refusal)
