-- `true` hashes as the smallest number does, so these eight keys have one hash.
local TINY = 2^-1074
local function key(n)
  local t = {}
  for i = 1, 3 do t[i] = math.floor(n / 2^(i - 1)) % 2 == 0 or TINY end
  return t
end

local m, by_state = table.valuemap(), {}
for n = 1, 8 do
  m[key(n)], m[{n}], by_state[table.snapshot(key(n))] = n, 0, n
end
for n = 1, 8 do assert(m[key(n)] == n and by_state[table.snapshot(key(n))] == n) end

m[key(1)], m[key(5)] = nil, nil
m[key(6)] = "changed"
assert(m[key(1)] == nil and m[key(2)] == 2 and m[key(6)] == "changed")
m[key(5)] = "back"
assert(m[key(5)] == "back" and ujit.table.size(m) == 15)

local visited, current = {}, next(m)
while current do
  assert(not visited[current])
  visited[current] = true
  if #current == 3 then m[current] = nil end
  current = next(m, current)
end
assert(ujit.table.size(visited) == 15 and ujit.table.size(m) == 8)
