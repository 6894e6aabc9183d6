-- `next` skips runs of removed pairs, and still finds those that come back.
local COUNT = 600
for _, mode in ipairs {"", "k"} do
  local t, keys, present = setmetatable({}, {__mode = mode}), {}, {}
  for i = 1, COUNT do
    keys[i] = i % 3 == 0 and {} or i % 3 == 1 and -i or "key " .. i
    t[keys[i]], present[i] = i, true
  end
  local function set(first, last, is_present)
    for i = first, last do t[keys[i]], present[i] = is_present and i or nil, is_present or nil end
    local found = 0
    for key, i in pairs(t) do
      assert(present[i] and keys[i] == key)
      found = found + 1
    end
    for _ in pairs(present) do found = found - 1 end
    assert(found == 0)
  end
  set(1, 250, false)
  set(100, 100, true)
  set(300, COUNT, false)
  set(COUNT, COUNT, true)
  set(1, COUNT, false)
  assert(next(t) == nil)
  for i = 1, COUNT, 37 do set(i, i, true) end
  set(1, COUNT, true)
end

-- Unboxed numbers keep their values, NaN too, beside holes that come and go.
for _, value in ipairs {7, 0.5, 0 / 0} do
  local t = {}
  for i = 40, 1, -1 do t[i] = value end
  for i = 1, 40, 2 do t[i] = nil end
  for i = 1, 40 do assert(tostring(t[i]) == tostring(i % 2 == 0 and value or nil)) end
  assert(table.maxn(t) == 40)
  t[2] = 0.25
  t[4] = "boxed"
  for i = 1, 40, 2 do
    assert(t[i] == nil)
    t[i] = i
  end
  for _ = 1, 30 do assert(#t == 40) end
  table.insert(t, 1, "first")
  assert(table.remove(t, 2) == 1 and t[1] == "first" and t[2] == 0.25 and t[39] == 39 and #t == 40)
end

-- A queue keeps its items, whatever its length, as it moves away from the array part.
for _, length in ipairs {1, 3, 8, 15, 40} do
  local queue = {}
  for tail = 1, 200 do
    queue[tail], queue[tail - length] = tail, nil
    local count = 0
    for key, value in pairs(queue) do
      assert(key == value and key > tail - length)
      count = count + 1
    end
    assert(count == math.min(tail, length) and queue[tail] == tail)
  end
end
