-- Each kind of loop, unrolled and not, and values that change places.
local list = freeze { 3, 1, 4, 1, 5, 9, 2, 6 }
local chain = freeze { n = 1, next = { n = 2, next = { n = 3, next = { n = 4 } } } }
local ring = { n = 1 }
ring.next = { n = 2, next = { n = 3, next = ring } }
freeze(ring)
local sorted = freeze { 2, 3, 5, 7, 11, 13, 17, 19, 23 }
local function step(t, i) if t[i + 1] then return i + 1, t[i + 1] end end

local function walk(data, x, items)
  local a, b, c, last, i = x, 1, 2, nil, 1
  while i <= #data do
    if data[i] > x then a, b, c = b, c, a else a, b = b, a end
    i = i + 1
  end
  local node = chain
  repeat
    for j, item in ipairs(items) do
      if item == node.n then last = j break end
    end
    node = node.next
  until not node
  node = ring
  for _ = 1, x do a, node = a + node.n, node.next end
  node = ring
  while node.n ~= x % 3 + 1 or b < 5 do b, node = b + 1, node.next end
  for k, v in step, data, 0 do if v == x then c = c + k end end
  for j = #data, 1, -2 do for m = x, 1, -0.5 do c = c + data[j] * m last = m end end
  local low, high = 1, #sorted
  while low < high do
    local middle = math.floor((low + high) / 2)
    if sorted[middle] < x * 3 then low = middle + 1 else high = middle end
  end
  local sum = 0
  for _, v in pairs(data) do sum = sum + v * x end
  for _, v in next, items do sum = sum + v end
  return a, b, c, last, low, sum
end
for _ = 1, 30 do print(walk(list, random(9) - 1, { random(6), random(6) })) end

local paths = freeze { "a.b", "a.c.d", "e", "" }
local function follow(paths, input)
  local found = {}
  for i, path in ipairs(paths) do
    local value = input
    for key, at in path:gmatch "([^.]+)()" do
      if type(value) ~= "table" then value = at break end
      value = value[key]
    end
    found[i] = type(value) == "table" and "table" or tostring(value)
  end
  return table.concat(found, " ")
end
for i = 1, 24 do print(follow(paths, { a = i < 12 and { b = i, c = { d = 1 } } or i % 2 == 0 and { c = 2 } })) end

-- Walks by names, by `next`, and by functions that are made anew for each.
local states = freeze { a = { 1, "b", "c" }, b = { 2, "c", "d" }, c = { 3, "d", "e" }, d = { 4, "e", "a" } }
local sizes = freeze { 3, 1, 4, 1, 5 }
local walks = {
  function(x, name)
    local seen = ""
    while states[name] and #seen < 9 do
      seen, name = seen .. name, x > states[name][1] and states[name][2] or states[name][3]
    end
    return seen .. tostring(name)
  end,
  function(x)
    local sum, key, state = 0, next(states)
    while key do
      if x > state[1] then sum = sum + key:byte() end
      key, state = next(states, key)
    end
    return sum
  end,
  function(x)
    local function step(list, i) if list[i + 1] and i ~= x then return i + 1, list[i + 1] end end
    local sum = 0
    for i, size in step, sizes, 0 do sum = sum + i * size end
    return sum
  end,
  function(x, name)
    local function from(i)
      if not sizes[i] then return 0 end
      if name == "c" and i == x then from = function() return 1000 end end
      return (sizes[i] > x and sizes[i] or 0) + from(i + 1)
    end
    return from(1) + #sizes
  end,
}
for _, walk in ipairs(walks) do
  for _, name in ipairs { "a", "a", "a", ("ab"):sub(1, 1), "c", "z" } do
    local results = {}
    for x = 0, 6 do results[x + 1] = walk(x, name) end
    print(table.concat(results, " "))
  end
end

-- A recursion by names, through shared parts and a cycle.
local roles = freeze { a = { 1, "b", "c" }, b = { 2, "d" }, c = { 3, "d", "b" }, d = { 4, "a" } }
local function reach(name, fuel)
  local role, sum = roles[name], 0
  for i, item in ipairs(role) do
    sum = sum + (i == 1 and item or fuel > 0 and reach(item, fuel - 1) or 0)
  end
  return sum
end
for fuel = 0, 9 do print(reach("a", fuel), reach("c", fuel)) end
