-- Long strings are ordered and hashed by words. Every byte counts, and is unsigned.
for _, length in ipairs {15, 16, 17, 255, 256, 263} do
  local base, seen = ("x"):rep(length), {}
  for _, position in ipairs {1, 8, 9, length - 1, length} do
    local function with(byte) return base:sub(1, position - 1) .. byte .. base:sub(position + 1) end
    assert(with "\0" < base and base < with "\200" and with "\200" > with "y")
    assert(with "x" <= base and with "x" >= base and not (with "x" < base))
    seen[with "y"] = position
    assert(seen[with "y"] == position and seen[base] == nil)
  end
  assert(base < base .. "\0" and not (base .. "\0" <= base))
  assert(tonumber((" "):rep(length) .. "1e2") == 100 and tonumber("1e2" .. base) == nil)
end
