-- Strings remember which others they equal. That must never make unequal ones equal.
local rounds = require("jit").status() and 3000 or 30
local long = ("0123456789"):rep(30)
local function fresh(i)
  local texts = {"ab", "ba", "abc", long .. "x", long .. "y", long:sub(1, 64), long:sub(1, 65)}
  return (texts[i % 7 + 1] .. "!"):sub(1, -2), i % 7
end
local pool, kinds, keyed = {}, {}, {}
for i = 1, 21 do pool[i], kinds[i] = fresh(i) end
for i = 1, rounds do
  local a, b = i % 21 + 1, i * 8 % 19 + 1
  assert((pool[a] == pool[b]) == (kinds[a] == kinds[b]))
  assert((pool[a] == "ab") == (kinds[a] == 0) and ("abc" == pool[b]) == (kinds[b] == 2))
  assert((pool[a] == long .. "x") == (kinds[a] == 3))
  assert((keyed[pool[b]] or kinds[b]) == kinds[b])
  keyed[pool[a]] = kinds[a]
  if i % 5 == 0 then pool[a], kinds[a] = fresh(i) end
end
