-- native only
-- A value that a trace has just made must be complete before a call reads it.
local LAST = 5000
local keys = {"a", "a"}

local record = {a = 0}
for i = 1, LAST do
  rawset(record, keys[i % 2 + 1], i)
  assert(record.a == i)
end

for i = 1, LAST do
  record[keys[i % 2 + 1]] = i + 0.5
  assert(record.a == i + 0.5)
end

local hashed = {[-1] = 0, [0.5] = 0}
for i = 1, LAST do
  hashed[-1], hashed[0.5] = i, -i
  assert(hashed[-1] == i and hashed[0.5] == -i)
end

for i = 1, LAST do
  local list = {1, 2, 3}
  list[4] = i
  assert(list[4] == i)
end
