-- Hashed keys that count up or down by one survive every renewal of their part.
local function check(t, first, last, missing)
  local count = 0
  for key, value in pairs(t) do
    assert(key >= first and key <= last and key ~= missing and value == -key)
    count = count + 1
  end
  assert(count == last - first + 1 - (missing and 1 or 0))
  for key = first - 1, last + 1 do
    assert(t[key] == (key >= first and key <= last and key ~= missing and -key or nil))
  end
end

local backwards = {}
for key = 300, 1, -1 do
  backwards[key] = -key
  if key % 37 == 0 then check(backwards, key, 300) end
end
check(backwards, 1, 300)
assert(#backwards == 300)

for _, has_gap in ipairs {false, true} do
  local queue = {}
  for key = 1001, 1400 do
    queue[key], queue[key - 40] = 0, nil
    queue[key] = -key
    if has_gap and key % 50 == 25 then queue[key - 1] = nil end
    if key % 50 == 0 then check(queue, key - 39, key, has_gap and key - 26 or nil) end
  end
end
