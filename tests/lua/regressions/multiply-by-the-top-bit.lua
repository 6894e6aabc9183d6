-- native only
-- 2^63 is a power of two, and also the least integer.
local ffi = require "ffi"
for _, ctype in ipairs{"uint64_t", "int64_t"} do
  assert(loadstring[[
    local top = ...
    for i = 1, 10000 do
      assert((i % 2) * top + i == (i % 2 == 1 and top + i or i))
      assert(top * i == (i % 2 == 1 and top or 0))
    end
  ]])(ffi.cast(ctype, 2 ^ 62) * 2)
end
