local bit = require "bit"
local values = {0LL, 1LL, -1LL, 7ULL, -7LL, 0x7fffffffffffffffLL, -0x7fffffffffffffffLL - 1,
                0xfedcba9876543210ULL, 3, 2.5, 2 ^ 40}
local operations = {
  function(a, b) return a + b end, function(a, b) return a - b end, function(a, b) return a * b end,
  function(a, b) return a / b end, function(a, b) return a % b end, function(a, b) return a ^ b end,
  function(a, b) return a < b end, function(a, b) return a <= b end, function(a, b) return a == b end}
for _, operate in ipairs(operations) do
  for i = 1, 8 do
    local row = {}
    for _, b in ipairs(values) do row[#row + 1] = tostring(operate(values[i], b)) end
    print(table.concat(row, " "))
  end
end
for i = 1, 8 do
  local a = values[i]
  print(-a, tonumber(a), bit.bnot(a), bit.bswap(a), bit.tobit(a), bit.tohex(a), bit.tohex(a, -4),
        bit.band(a, 0xff0), bit.bxor(a, a), bit.lshift(a, 33), bit.rshift(a, 65), bit.arshift(a, 9),
        bit.rol(a, 0), bit.ror(a, 12), ("%d %x %s"):format(a, a, a))
end

-- Results that wrap around must not mislead the optimizer.
local hash, signed, negatives = 0xcbf29ce484222325ULL, 1LL, 0
for i = 1, ROUNDS do
  hash = bit.rol(bit.bxor(hash, i) * 0x100000001b3ULL, i)
  signed = signed * 6364136223846793005LL + i
  if signed + 0x4000000000000000LL < 0 then negatives = negatives + 1 end
  if bit.lshift(bit.band(signed, 0xff), 56) < 0 then negatives = negatives + 1 end
  negatives = negatives + tonumber(signed % 7 + signed / 0x1000000000000000LL + hash % 5 + 20)
end
print(hash, signed, negatives, 1LL == nil, 1LL == "1", rawequal(1LL, 1LL), 12.5i)
print(loadstring(string.dump(function() return -5LL end))(), (loadstring "return 1.5LL"))
