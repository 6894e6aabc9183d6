-- Slower than it should be. docs/jit.md finds out why.
local shop = table.freeze{
  currency = "EUR",
  discounts = {
    {from = 10, percent = 2}, {from = 50, percent = 3},
    {from = 100, percent = 5}, {from = 200, percent = 1},
    {from = 400, percent = 4}, {from = 800, percent = 2},
  },
}

local function discount(quantity)
  local percent = 0
  for _, rule in ipairs(shop.discounts) do
    if quantity >= rule.from then percent = percent + rule.percent end
  end
  return percent
end

local total = 0
for order = 1, tonumber(arg[1]) or 20000000 do
  total = total + discount(order % 1000)
end
print(total, shop.currency)
