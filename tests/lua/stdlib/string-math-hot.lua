-- native only
-- Each loop is compiled for ordinary values before it meets the edges.
local ROUNDS = 20000
local floor, ceil, min, max = math.floor, math.ceil, math.min, math.max
local bit = bit or require "bit"

local function sweep(edges, check)
  for i = 1, ROUNDS do check(i) end
  for i = 1, ROUNDS do check(edges[i % #edges + 1]) end
end

sweep({-1, 0, -7, 2^31, -2^31, 2^50, 0.25, -0.25}, function(n)
  local x = n / 4
  assert(floor(x) == x - x % 1 and ceil(x) == -floor(-x))
  assert(x >= 0 or 1 / ceil(x) < 0)
  assert(min(n, 3) == (n < 3 and n or 3) and max(-2, n, 3) == (n > 3 and n or 3))
  assert(math.fmod(n, 7) == (n < 0 and -(-n % 7) or n % 7))
  assert(math.abs(n) == (n < 0 and -n or n))
end)

sweep({-1, 0, 2^31, 2^31 - 1, -2^31, 2^32 - 1, 2^40 + 3}, function(n)
  local unsigned = n % 2^32
  assert(bit.tobit(n) == (unsigned < 2^31 and unsigned or unsigned - 2^32))
  assert(bit.rshift(n, 4) == floor(unsigned / 16))
  assert(bit.arshift(n, 4) == floor(bit.tobit(n) / 16))
  assert(bit.lshift(n, 31) == n % 2 * -2^31)
  assert(bit.ror(bit.rol(n, n), n) == bit.bswap(bit.bswap(n)))
  assert(bit.bxor(n, -1) == bit.bnot(n) and bit.band(n, 255, -1) == n % 256)
end)

local text = ("abcdefg"):rep(ROUNDS)
sweep({0, -1, -#text, -#text - 1, #text, #text + 1, 2^40, -2^40}, function(position)
  local index = position < 0 and #text + position + 1 or position
  if index < 1 or index > #text then
    assert(text:sub(position, position) == "" and text:byte(position) == nil)
  else
    local code = 97 + (index - 1) % 7
    assert(text:byte(position) == code and text:sub(position, position) == string.char(code))
  end
end)

sweep({0, -1, -12345, 2^40}, function(n)
  local line = ("%d: %s=%.1f"):format(n, "k", n)
  assert(line == n .. ": k=" .. n .. ".0")
  -- The same constant pattern twice: the second match must not change the first one's captures.
  local number, at = line:match("(%-?%d+)()")
  local seven = ("x7"):match("(%-?%d+)()")
  assert(number + 0 == n and at == #number + 1 and seven == "7")
  assert(line:gsub("%a", string.upper) == line:upper())
end)
