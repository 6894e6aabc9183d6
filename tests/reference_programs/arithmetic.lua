-- Signs, zeros, infinities and NaN, on both sides of the limit of the integer form.
local zero = 0
local NUMBERS = {0, 1, 3, 12, 0.75, 2 ^ 31, 2 ^ 32 + 1, 2 ^ 51 - 1, 2 ^ 51 + 1, 2 ^ 53,
  1e300, 1 / 0}
for i = 1, #NUMBERS do NUMBERS[#NUMBERS + 1] = -NUMBERS[i] end
NUMBERS[#NUMBERS + 1] = zero / zero

local function show(x) return x == x and ("%.17g"):format(x) or "nan" end
local function store(t, key) t[key] = 1 return t[key] end

for _ = 1, 4 do
  local keyed = {}
  for _, a in ipairs(NUMBERS) do
    for _, b in ipairs(NUMBERS) do
      print(show(a), show(b), show(a % b), show(math.fmod(a, b)), show(a + b), show(a - b),
        show(a * b), show(a / b), show(a ^ b), show(a % 12), show(-12 % b), show(a % -1),
        a < b, not (a >= b), a <= b, a == b, keyed[a + b], pcall(store, keyed, a + b))
    end
  end
end
