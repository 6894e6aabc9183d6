-- Walk frozen lists with a numeric for: tax bands upwards, a polynomial downwards.
local freeze = ujit and ujit.immutable or function(t) return t end

local bands = freeze {
  { from = 0, to = 100, rate = 0 }, { from = 100, to = 300, rate = 0.125 },
  { from = 300, to = 600, rate = 0.25 }, { from = 600, to = 900, rate = 0.375 },
  { from = 900, to = 1e9, rate = 0.5 },
}
local coefficients = freeze { 1, 0.5, -0.25, 0.125, 2, -1 }

local function tax(income)
  local total = 0
  for i = 1, #bands do
    local band = bands[i]
    if income > band.from then
      total = total + ((income < band.to and income or band.to) - band.from) * band.rate
    end
  end
  return total
end

local function polynomial(terms, x)
  local value = 0
  for i = #terms, 1, -1 do value = value * x + terms[i] end
  return value
end

local sum = 0
for i = 1, 10000000 do sum = sum + tax(i % 1200) + polynomial(coefficients, i % 16 / 8) end
print(string.format("%.6e", sum))
