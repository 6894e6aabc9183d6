-- native only
-- The nursery grows under a deep recursion, moves, and shrinks again. What the frames hold survives.
local function build(n, width)
  if n == 0 then return {total = 0} end
  local own = {text = tostring(n), ("x"):rep(width)}
  own.below = build(n - 1, width)
  own.total = own.below.total + tonumber(own.text) + #own[1] - width
  return own
end
local function check(depth, width)
  assert(build(depth, width).total == depth * (depth + 1) / 2)
end
for round = 1, 3 do
  for _ = 1, 20 do check(15000, 8) end
  check(15000, 4000)
  local kept = build(15000, 8)
  for i = 1, 100000 do assert(#(("y"):rep(4000) .. i) > 4000) end
  assert(kept.total == 15000 * 15001 / 2, round)
end

-- A guard that fails while its own bridge is recorded does so at every level of this recursion.
local function flood()
  local grid = {}
  for y = 1, 100 do
    grid[y] = {}
    for x = 1, 100 do grid[y][x] = 0 end
  end
  local function fill(x, y)
    if grid[y] and grid[y][x] == 0 then
      grid[y][x] = 1
      fill(x + 1, y) fill(x - 1, y) fill(x, y + 1) fill(x, y - 1)
    end
  end
  fill(1, 1)
  return grid[100][100]
end
collectgarbage()
local before = collectgarbage("count")
for _ = 1, 10 do assert(flood() == 1) end
collectgarbage()
assert(collectgarbage("count") - before < 10000, "the frames of the JIT's fallback are kept")
