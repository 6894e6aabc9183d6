local expect = require "outcomes"
local results, failure = expect.results, expect.failure
local lowest, highest = -2^31, 2^31 - 1

assert(require "bit" == bit)
results(bit.tobit(2^32 + 5), bit.tobit(2^31), bit.tobit(-2^31 - 1), bit.tobit("0xffffffff"))(
  5, lowest, highest, -1)
results(bit.tobit(1.5), bit.tobit(2.5), bit.tobit(-1.5), bit.tobit(math.huge))(2, 2, -2, 0)
results(bit.bnot(0), bit.bnot(2^31), bit.bswap(0x12345680))(-1, highest, 0x80563412 - 2^32)
results(bit.band(0xff), bit.band(0xf0, 0x3c), bit.band(-1, 2^32 - 2, 7))(255, 0x30, 6)
results(bit.bor(1, 2, 4, 2^31), bit.bxor(5, 3), bit.bxor(1, 1, 1))(lowest + 7, 6, 1)
results(bit.lshift(1, 31), bit.lshift(1, 33), bit.lshift(-1, -1))(lowest, 2, lowest)
results(bit.rshift(-1, 0), bit.rshift(-1, 1), bit.arshift(2^31, 31))(-1, highest, -1)
results(bit.rol(0x80000001, 1), bit.ror(3, 1), bit.rol(-2, 0), bit.ror(-2, 32))(
  3, lowest + 1, -2, -2)
results(bit.tohex(-1), bit.tohex(0xabc, 2), bit.tohex(0xabc, -4), bit.tohex(1, 0))(
  "ffffffff", "bc", "0ABC", "")
failure("bad argument #1 to '?' (number expected, got no value)", bit.band)
failure("bad argument #3 to '?' (number expected, got table)", bit.bor, 1, 2, {})
