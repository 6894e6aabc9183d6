-- The rules that examples/host.c loads. Prices are in cents, and weights in grams.
local rules = {
  zones = {
    home = { base = 450, per_kilo = 60 },
    abroad = { base = 1200, per_kilo = 240 },
  },
  surcharges = {
    { above = 10000, amount = 500 },
    { above = 25000, amount = 1500 },
  },
}

function rules.price(self, zone_name, grams)
  local zone = self.zones[zone_name]
  local cents = zone.base + zone.per_kilo * math.ceil(grams / 1000)
  for _, surcharge in ipairs(self.surcharges) do
    if grams > surcharge.above then cents = cents + surcharge.amount end
  end
  return cents
end

return rules
