-- Thousands of frozen tables pass through the same loads: first in long runs of one table, which
-- invite speculation, then a different table each time.
local freeze = ujit and ujit.immutable or function(t) return t end

local products = {}
for i = 1, 5000 do
  products[i] = freeze { price = i % 97 + 0.5, tax = { rate = i % 4 / 16 }, sizes = { i % 3, i % 5 } }
end

local function cost(product, units)
  return units * product.price * (1 + product.tax.rate) + product.sizes[2] + #product.sizes
end

local sum = 0
for _, product in ipairs(products) do
  for units = 1, 20000 do sum = sum + cost(product, units % 8) end
end
for round = 1, 20000 do
  for i = 1, #products do sum = sum + cost(products[i], round % 8) end
end
print(string.format("%.2f", sum))
