-- native only
-- 2^63 is a power of two, and also the least integer. As a global, it is a constant in traces.
TOP = require("ffi").cast("uint64_t", 2 ^ 62) * 2
for i = 1, 10000 do
  assert((i % 2) * TOP + i == (i % 2 == 1 and TOP + i or i))
  assert(TOP * i == (i % 2 == 1 and TOP or 0))
end
