-- Each request is frozen when it arrives, and several stages walk its items.
local freeze = ujit and ujit.immutable or function(t) return t end
local function total(order, field)
  local sum = 0
  for _, item in ipairs(order.items) do sum = sum + item[field] * (item.gift and 0 or 1) end
  return sum
end
local sum = 0
for request = 1, 32000 do
  local order = {items = {}}
  for i = 1, 20 + request % 30 do order.items[i] = {price = i * request % 90, weight = i % 4, gift = i % 11 == 0} end
  freeze(order)
  for stage = 1, 40 do sum = sum + total(order, stage % 2 == 0 and "price" or "weight") end
end
print(sum)
