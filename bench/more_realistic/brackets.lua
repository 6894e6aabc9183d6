-- Shipping rates: 6 zones of 40 brackets each, which a binary search chooses from.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(7)
local COUNTRIES = { "US", "DE", "FR", "GB", "JP", "BR" }

local zones = {}
for _, country in ipairs(COUNTRIES) do
  local brackets, limit = {}, 0
  for i = 1, 40 do
    limit = limit + random(50)
    brackets[i] = { up_to = limit, rate = random(900) / 100, fee = random(5) }
  end
  zones[country] = { brackets = brackets, tax = random(25) / 100 }
end
freeze(zones)

local function price(parcel)
  local zone = zones[parcel.country]
  local brackets = zone.brackets
  local low, high = 1, #brackets
  while low < high do
    local middle = math.floor((low + high) / 2)
    if brackets[middle].up_to < parcel.weight then low = middle + 1 else high = middle end
  end
  return (brackets[low].rate * parcel.items + brackets[low].fee) * (1 + zone.tax)
end

local parcels = {}
for i = 1, 5000 do
  parcels[i] = { country = COUNTRIES[random(#COUNTRIES)], weight = random(900), items = random(100) }
end
local sum = 0
for _ = 1, 3000 do
  for i = 1, #parcels do sum = sum + price(parcels[i]) end
end
print(math.floor(sum))
