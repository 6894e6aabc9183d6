-- A long key is built again for each use. lua5.1 compares it with the one it has by `memcmp`.
local prefix, counts = ("x"):rep(100000), {}
for i = 1, 3000 do
  local key = prefix .. i % 10
  counts[key] = (counts[key] or 0) + 1
end
print(counts[prefix .. 0])
