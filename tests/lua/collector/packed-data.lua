-- native only
-- Sealed data is stored tightly, and reads as it did.
local function kilobytes()
  collectgarbage()
  return collectgarbage("count")
end

local function bytes_for_each(count, make, seal)
  local before, data = kilobytes(), {}
  for i = 1, count do data[i] = make(i) end
  seal(data)
  return (kilobytes() - before) * 1024 / count
end

local function one_by_one(data)
  for _, item in ipairs(data) do ujit.seal(item) end
end

local plain = bytes_for_each(50000, function() return {} end, ujit.seal)

local function costs_at_most(extra, make)
  for _, seal in ipairs {ujit.seal, one_by_one} do
    local bytes = bytes_for_each(20000, make, seal)
    assert(bytes <= plain + extra + (seal == one_by_one and 0.1 * extra + 60 or 20), bytes)
  end
end

costs_at_most(0, function(i) return {text = ("x"):rep(100) .. i % 50, i % 3 + 0.5, n = i % 9} end)
costs_at_most(16 + 8 * 33, function(i)
  local list = {}
  for j = 1, 33 do list[j] = i + j end
  return list
end)
costs_at_most(1040 + 24 * 33 + 100, function()
  local set = {}
  for j = 1, 33 do set[j + 0.5] = true end
  return set
end)

local function describe(t)
  local parts = {#t}
  for key, value in pairs(t) do
    assert(t[key] == value or value ~= value)
    parts[#parts + 1] = tostring(key) .. "=" .. tostring(value) .. ":" .. type(value)
  end
  return table.concat(parts, " ")
end

local zero = 0
local values = {0, -1 / (1 / zero), 1, 1.5, 0 / 0, "1", true, false, print, 2 ^ 60}
local function random_table()
  local t = {}
  local spread = ({2, 6, 40, 200})[math.random(4)]
  local style = math.random(5)
  for _ = 1, math.random(0, spread) do
    local value = values[math.random(style == 1 and 5 or #values)]
    if math.random(8) == 1 then value = nil elseif value == "1" then value = "v" .. math.random(3) end
    local n = math.random(spread)
    t[({#t + 1, #t + 1, n, "k" .. n, n + 0.5})[style == 2 and math.random(2, 5) or style]] = value
  end
  return t
end

local tables, clones, before = {}, {}, {}
for i = 1, 10000 do
  tables[i] = random_table()
  clones[i] = i % 3 == 0 and table.clone(tables[i])
  before[i] = describe(tables[i])
end
ujit.seal(tables)
for i, t in ipairs(tables) do
  local clone = clones[i] or table.clone(t)
  assert(describe(clone) == before[i] and table.snapshot(clone) == table.snapshot(t))
  for key in pairs(t) do clone[key] = "changed" end
  for j = 1, 40 do clone[#clone + 1], clone["new" .. j], clone[-j] = j, j, j end
  for key in pairs(t) do assert(clone[key] == "changed") end
  for j = 1, 40 do assert(clone["new" .. j] == j and clone[-j] == j) end
end
for i, t in ipairs(tables) do assert(describe(t) == before[i]) end

local function ballast()
  local list = {}
  for i = 1, 12000 do list[i] = {} end
  return list
end

-- A traversal goes on from a key that was removed before the table was sealed.
for _, last in ipairs {5, 5.5} do
  local t, seen = {ballast = ballast()}, 0
  for i = 1, 5 do t[i] = i end
  for i = 1, 9 do t[i + 0.5] = i end
  local key = next(t)
  while key do
    seen = seen + 1
    if key == last then
      t[key] = nil
      ujit.seal(t)
    end
    key = next(t, key)
  end
  assert(seen == 15)
end

-- A hot loop goes on reading a table that is packed under it.
local rows, sum = {ballast = ballast()}, 0
for i = 1, 5 do rows[i] = {i, i, weight = 0, a = 1, b = 2, c = 3, d = 4} rows[i].weight = i end
for turn = 1, 20000 do
  local row = rows[turn % 5 + 1]
  sum = sum + row[2] + row.weight + row.d + #rows
  if turn == 10000 then ujit.seal(rows) end
end
assert(sum == 20000 * 15)

-- The pages that packing has emptied go back to the system, and come into use again.
local records = {}
for i = 1, 1e5 do records[i] = {("x"):rep(200) .. i % 7, i} end
ujit.seal(records)
for _ = 1, 2 do
  local texts = {}
  for i = 1, 2e5 do texts[i] = ("y"):rep(i % 300) .. i end
  collectgarbage()
  for i = 1, 2e5 do assert(texts[i] == ("y"):rep(i % 300) .. i) end
end
for i, record in ipairs(records) do assert(record[1] == ("x"):rep(200) .. i % 7 and record[2] == i) end
