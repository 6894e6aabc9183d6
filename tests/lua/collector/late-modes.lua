-- native only
-- A __mode counts from the next cycle whenever it is set, changed or removed, in a large heap too.
local ballast = {}
for i = 1, 150000 do ballast[i] = {i} end

local function size(t)
  local count = 0
  for _ in pairs(t) do count = count + 1 end
  return count
end

-- Without any call of the collector.
do
  local cache, metatable = {}, {}
  setmetatable(cache, metatable)
  metatable.__mode = "k"
  local peak = 0
  for i = 1, 3e6 do
    cache[{}] = {i, i, i, i}
    if i % 10000 == 0 then peak = math.max(peak, collectgarbage("count")) end
  end
  assert(size(cache) < 1.5e6 and peak < 400 * 1024, peak)
end

-- A compiled loop holds the array that it appends to.
do
  local metatable = {}
  local list = setmetatable({}, metatable)
  for i = 1, 3e6 do
    list[i] = {}
    if i == 10000 then metatable.__mode = "v" end
  end
  assert(size(list) < 1.5e6)
end

-- A traversal by `next` meets cycles.
do
  local set, metatable = {}, {}
  setmetatable(set, metatable)
  metatable.__mode = "k"
  for i = 1, 6000 do set["name" .. i] = true end
  local block = ("x"):rep(20000)
  local key, count = next(set), 0
  while key do
    set[key] = nil
    count = count + 1
    for i = 1, 5 do ballast[i] = block .. i end
    key = next(set, key)
  end
  assert(count == 6000)
end

-- Nothing is lost once the mode is gone, even in the middle of a cycle.
for steps = 1, 200, 33 do
  collectgarbage()
  local metatable = {__mode = "kv"}
  local t = setmetatable({}, metatable)
  for _ = 1, steps do collectgarbage("step", 100) end
  metatable.__mode = nil
  for i = 1, 100 do t[i], t[{i}] = {i}, {i} end
  repeat until collectgarbage("step", 100)
  assert(size(t) == 200)
  for key, value in pairs(t) do assert(value[1] == key or value[1] == key[1]) end
end

-- What is stored in the strong half during a cycle survives it, also through other weak tables.
do
  local weak_keys, keys = {__mode = "k"}, {}
  local outer = setmetatable({}, weak_keys)
  local seen = setmetatable({}, {__mode = "v"})
  for i = 1, 3000 do
    keys[i] = {}
    local inner = setmetatable({[keys[i]] = {i}, [{}] = true}, weak_keys)
    outer[keys[i]], seen[i] = inner, inner[keys[i]]
    collectgarbage("step", 100)
  end
  for i = 1, 3000 do assert(outer[keys[i]][keys[i]][1] == i and seen[i][1] == i) end
end

-- The loads of a frozen table have been folded when its metatable gets a mode.
do
  local metatable = {}
  local frozen = table.freeze(setmetatable({{}, field = {}, number = 1}, metatable))
  local turns = 0
  while frozen[1] or frozen.field do
    turns = turns + frozen.number
    if turns == 50000 then metatable.__mode = "v" end
    if turns % 50000 == 0 then collectgarbage() end
    assert(turns < 1e6)
  end
  assert(turns >= 50000 and size(frozen) == 1)
end

-- A loop that waits for a death ends, wherever the table keeps the value.
local weak_values = {__mode = "v"}
local record = setmetatable({field = {}}, weak_values)
while record.field do local garbage = {} end
local module = setmetatable({}, weak_values)
function module.method() return module end
while module.method do local garbage = {} end
local set = setmetatable({[{}] = true}, {__mode = "k"})
while next(set) do local garbage = {} end
