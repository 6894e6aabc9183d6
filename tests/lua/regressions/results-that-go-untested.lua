-- native only
-- A sum that is only a key has no test of its range, and a product that is only added none of its sign.
local N, large = 20000, 2251799813685247
local doubling = {}
setmetatable(doubling, {__index = function(self, key)
  if key < 2 ^ 60 then return self[key + key + 1] end
  return key
end})
local echo = setmetatable({}, {__index = function(_, key) return key end,
                               __newindex = function(self, key) rawset(self, "last", key) end})
local function doubled(key)
  key = key + 0.5 - 0.5
  while key < 2 ^ 60 do key = key + key + 1 end
  return key
end
for i = 1, N do
  assert(doubling[i] == doubled(i))
  local j = i < N / 2 and i or large - i
  assert(echo[j + j] % 3 == (j * 2.0) % 3)
  echo[j + j] = true
  assert(echo.last == j * 2.0)
  local stored = {}
  stored[j + j] = i
  assert(stored[j * 2.0] == i and next(stored) == j * 2.0)
end

-- An outer local may be read again in the next iteration.
for _ = 1, 300 do
  local key, none = 1, {}
  for _ = 1, 70 do
    key = key + key
    assert(not none[key])
  end
  assert(key == 2 ^ 70)
end

local negative_zero = -tonumber("0")
local addends = {0, negative_zero, 1}
for i = 1, N do
  local zero, addend = i - i, addends[i % 3 + 1]
  local sum, difference = zero * -i + addend, zero * -i - zero
  assert(1 / sum == 1 / addend and 1 / difference == -math.huge)
end
