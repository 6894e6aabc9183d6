-- FNV-1a and xorshift on 64-bit integers.
local ffi, bit = require "ffi", require "bit"
local bxor, lshift, rshift = bit.bxor, bit.lshift, bit.rshift
local text = ("The quick brown fox jumps over the lazy dog. "):rep(1000)
local bytes = ffi.cast("const uint8_t *", text)

local hash, state = 0xcbf29ce484222325ULL, 88172645463325252ULL
for _ = 1, 5000 do
  for i = 0, #text - 1 do
    hash = bxor(hash, bytes[i]) * 0x100000001b3ULL
    state = bxor(state, lshift(state, 13))
    state = bxor(state, rshift(state, 7))
    state = bxor(state, lshift(state, 17))
  end
end
print(hash, state)
