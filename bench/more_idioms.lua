-- More everyday Lua, in search of slow corners. Usage: more_idioms.lua [CASE]
local cases = {}

function cases.binary_heap()
  local heap, size, seed, sum = {}, 0, 1, 0
  local function push(value)
    size = size + 1
    local i = size
    while i > 1 and heap[math.floor(i / 2)] > value do
      heap[i] = heap[math.floor(i / 2)]
      i = math.floor(i / 2)
    end
    heap[i] = value
  end
  local function pop()
    local top, last, i = heap[1], heap[size], 1
    heap[size], size = nil, size - 1
    while 2 * i <= size do
      local child = 2 * i < size and heap[2 * i + 1] < heap[2 * i] and 2 * i + 1 or 2 * i
      if heap[child] >= last then break end
      heap[i], i = heap[child], child
    end
    if size > 0 then heap[i] = last end
    return top
  end
  for i = 1, 500000 do
    seed = seed * 16807 % 2147483647
    push(seed % 100000)
    if i > 5000 then sum = sum + pop() end
  end
  return sum
end

function cases.bytes_and_chars()
  local text, total = string.rep("Pack my box with five dozen jugs", 200), 0
  for round = 1, 500 do
    local parts = {}
    for i = 1, #text, 4 do
      local a, b, c, d = text:byte(i, i + 3)
      parts[#parts + 1] = string.char((d + round) % 256, c, b, a)
    end
    total = total + table.concat(parts):upper():reverse():byte(-1)
  end
  return total
end

function cases.class_hierarchy()
  local function class(parent)
    local new = setmetatable({}, parent)
    new.__index = new
    return new
  end
  local Base, objects, sum = class(), {}, 0
  function Base:describe() return self:weight() + self.id end
  local parent = Base
  for level = 1, 12 do
    parent = class(level % 4 == 1 and Base or parent)
    function parent:weight() return level end
    for _ = 1, 10 do objects[#objects + 1] = setmetatable({ id = #objects }, parent) end
  end
  for i = 1, 5000000 do sum = sum + objects[i * 37 % #objects + 1]:describe() end
  return sum
end

function cases.deep_copy()
  local function copy(value)
    if type(value) ~= "table" then return value end
    local result = {}
    for k, v in pairs(value) do result[k] = copy(v) end
    return result
  end
  local state = { turn = 0, name = "game", players = {} }
  for i = 1, 8 do
    state.players[i] = { id = i, alive = true, at = { x = i / 2, y = -i }, bag = { "rope", "key", i } }
  end
  for _ = 1, 25000 do
    state = copy(state)
    state.turn = state.turn + state.players[3].id
  end
  return state.turn
end

function cases.file_lines()
  local file, total = assert(io.tmpfile()), 0
  for i = 1, 400000 do file:write(i, ",name", i % 100, ",", i / 4, "\n") end
  for _ = 1, 3 do
    file:seek("set")
    for line in file:lines() do total = total + #line end
  end
  file:close()
  return total
end

function cases.float_and_mixed_keys()
  local keys, map, sum = {}, {}, 0
  for i = 1, 1000 do
    keys[i] = i % 4 == 0 and i + 0.5 or i % 4 == 1 and {} or i % 4 == 2 and -i or function() return i end
  end
  for i = 1, 8000000 do
    local key = keys[i % 1000 + 1]
    map[key] = (map[key] or 0) + 1
  end
  for _, count in pairs(map) do sum = sum + count end
  return sum
end

function cases.generic_comparison()
  local random = require("support.random")(7)
  local function value(depth)
    local kind = random(depth > 0 and 8 or 5)
    if kind == 1 then return random(9) end
    if kind == 2 then return random(9) / 4 end
    if kind == 3 then return "text" .. random(3) end
    if kind <= 5 then return kind == 4 end
    local t = {}
    for i = 1, random(4) do t[kind == 6 and i or value(0)] = value(depth - 1) end
    return t
  end
  local function shared(a, b)
    if type(a) ~= type(b) then return 0 end
    if type(a) ~= "table" then return a == b and 2 or 1 end
    local count = 0
    for key, item in pairs(a) do count = count + shared(item, b[key]) end
    return count
  end
  local sum = 0
  for _ = 1, 150000 do
    local a = value(3)
    sum = sum + shared(a, a) + shared(a, value(3))
  end
  return sum
end

function cases.grid_with_string_keys()
  local seen, x, y, seed, distinct = {}, 0, 0, 1, 0
  for _ = 1, 600000 do
    seed = seed * 16807 % 2147483647
    x, y = (x + seed % 3 - 1) % 300, (y + seed % 7 - 3) % 300
    local key = x .. "," .. y
    if not seen[key] then seen[key], distinct = true, distinct + 1 end
  end
  return distinct
end

function cases.independent_branches()
  local lines = {"local seed, sum = 1, 0 for _ = 1, 600000 do seed = seed * 16807 % 2147483647"}
  for i = 1, 24 do
    lines[i + 1] = ("if seed %% %d < %d then sum = sum + %d end"):format(100 + i, 50, i)
  end
  return assert(loadstring(table.concat(lines, "\n") .. " end return sum"))()
end

function cases.insert_and_remove()
  local list, sum = {}, 0
  for i = 1, 100 do list[i] = i end
  for i = 1, 500000 do
    table.insert(list, i % 100 + 1, i)
    table.insert(list, i)
    sum = sum + table.remove(list, 1) + table.remove(list)
  end
  return sum
end

function cases.lru_cache()
  local head, nodes, size, hits, seed = {}, {}, 0, 0, 1
  head.next, head.prev = head, head
  local function unlink(node) node.prev.next, node.next.prev = node.next, node.prev end
  for _ = 1, 1500000 do
    seed = seed * 16807 % 2147483647
    local key = seed % 2000 * 7919
    local node = nodes[key]
    if node then
      hits = hits + 1
      unlink(node)
    else
      node, size = { key = key }, size + 1
      nodes[key] = node
      if size > 1000 then
        nodes[head.prev.key], size = nil, size - 1
        unlink(head.prev)
      end
    end
    node.prev, node.next = head, head.next
    head.next.prev = node
    head.next = node
  end
  return hits
end

function cases.map_filter_reduce()
  local function map(list, f) local out = {} for i, v in ipairs(list) do out[i] = f(v) end return out end
  local function filter(list, f)
    local out = {}
    for _, v in ipairs(list) do if f(v) then out[#out + 1] = v end end
    return out
  end
  local function reduce(list, f, acc) for _, v in ipairs(list) do acc = f(acc, v) end return acc end
  local numbers, sum = { 3, 1, 4, 1, 5, 9, 2, 6 }, 0
  for i = 1, 120000 do
    local scaled = map(numbers, function(v) return v * i end)
    local halves = map(filter(scaled, function(v) return v % 3 ~= 0 end), function(v) return v / 2 end)
    local boxes = map(halves, function(v) return { v } end)
    sum = reduce(boxes, function(acc, box) return acc + box[1] end, sum)
  end
  return sum
end

function cases.mutual_recursion()
  local visit = {}
  local function evaluate(node, x) return (visit[node.kind](node, x)) end
  function visit.leaf(node, x) return node.value + x end
  function visit.sum(node, x) return (evaluate(node[1], x) + evaluate(node[2], x)) % 1000 end
  function visit.choice(node, x)
    if evaluate(node[1], x) % 2 == 0 then return 1 + evaluate(node[2], x) end
    return 0
  end
  local random = require("support.random")(11)
  local function tree(depth)
    if depth <= 0 then return {kind = "leaf", value = random(9)} end
    return {kind = random(4) == 1 and "choice" or "sum", tree(depth - 1), tree(depth - random(3))}
  end
  local root, sum = tree(16), 0
  for x = 1, 3000 do sum = sum + evaluate(root, x) end
  return sum
end

function cases.number_conversions()
  local sum = 0
  for i = 1, 400000 do
    sum = sum + tonumber(tostring(i / 8)) + tonumber(("%x"):format(i), 16) + (i .. "") * 1
  end
  return sum
end

function cases.operator_overloading()
  local Vector = {}
  local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end
  function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
  function Vector.__mul(a, k) return vector(a.x * k, a.y * k) end
  function Vector.__unm(a) return vector(-a.x, -a.y) end
  function Vector.__lt(a, b) return a.x < b.x end
  local points, wall = {}, vector(500, 0)
  for i = 1, 100 do points[i] = vector(i, -i) end
  for i = 1, 1000000 do
    local moved = points[i % 100 + 1] + vector(1, 2) * 0.5
    points[i % 100 + 1] = moved < wall and moved or -moved
  end
  return points[1].x + points[100].y
end

function cases.proxies()
  local function observed(target, log)
    return setmetatable({}, {
      __index = function(_, key) log.reads = log.reads + 1; return target[key] end,
      __newindex = function(_, key, value) log.writes = log.writes + 1; target[key] = value end,
    })
  end
  local log, names = { reads = 0, writes = 0 }, { "a", "b", "c", "d", "e" }
  local proxy = observed(observed({}, log), log)
  for i = 1, 1500000 do
    local name = names[i % 5 + 1]
    proxy[name] = (proxy[name] or 0) + 1
  end
  return log.reads + log.writes + proxy.c
end

function cases.recursive_descent()
  local source, at = string.rep("(12+3*(45-6))*7-", 50) .. "1", 1
  local expression
  local function factor()
    if source:sub(at, at) == "(" then
      at = at + 1
      local value = expression()
      at = at + 1
      return value
    end
    local digits = source:match("^%d+", at)
    at = at + #digits
    return tonumber(digits)
  end
  local function term()
    local value = factor()
    while source:sub(at, at) == "*" do at = at + 1; value = value * factor() end
    return value
  end
  function expression()
    local value = term()
    while source:find("^[+-]", at) do
      local sign = source:sub(at, at) == "+" and 1 or -1
      at = at + 1
      value = value + sign * term()
    end
    return value
  end
  local sum = 0
  for _ = 1, 2000 do at = 1; sum = sum + expression() end
  return sum
end

function cases.search_tree()
  local function insert(node, key)
    if not node then return {key = key} end
    if key < node.key then node.left = insert(node.left, key)
    else node.right = insert(node.right, key) end
    return node
  end
  local function height(node)
    if not node then return 0 end
    return 1 + math.max(height(node.left), height(node.right))
  end
  local random, sum = require("support.random")(13), 0
  for _ = 1, 100 do
    local root
    for _ = 1, 2000 do root = insert(root, random(100000)) end
    for _ = 1, 10 do sum = sum + height(root) end
  end
  return sum
end

function cases.short_coroutines()
  local function range(n)
    return coroutine.wrap(function() for i = 1, n do coroutine.yield(i) end end)
  end
  local sum = 0
  for i = 1, 400000 do
    for value in range(i % 4) do sum = sum + value end
  end
  return sum
end

function cases.sort_strings_and_numbers()
  local seed, total = 1, 0
  for _ = 1, 3000 do
    local words, numbers = {}, {}
    for i = 1, 100 do
      seed = seed * 16807 % 2147483647
      words[i], numbers[i] = "key" .. seed % 1000, seed % 1000 / 4
    end
    table.sort(words)
    table.sort(numbers)
    total = total + #words[50] + numbers[50]
  end
  return total
end

function cases.split_trim_and_template()
  local line, total = " alpha , beta,gamma ,, delta epsilon ,42 ", 0
  for _ = 1, 80000 do
    local fields, from = {}, 1
    repeat
      local comma = line:find(",", from, true)
      fields[#fields + 1] = line:sub(from, (comma or 0) - 1):match("^%s*(.-)%s*$")
      from = comma and comma + 1
    until not comma
    total = total + #("<b>${name}</b> is ${age}"):gsub("%${(%w+)}", { name = fields[2], age = fields[6] })
  end
  return total
end

function cases.tail_call_states()
  local even, odd
  function even(n, steps)
    if n % 2 == 1 then return odd(n, steps) end
    return even(n / 2, steps + 1)
  end
  function odd(n, steps)
    if n == 1 then return steps end
    return even(3 * n + 1, steps + 1)
  end
  local sum = 0
  for i = 1, 60000 do sum = sum + even(i, 0) end
  return sum
end

local name = ...
if name then return print(assert(cases[name], "no such case")()) end
local names = {}
for case in pairs(cases) do names[#names + 1] = case end
table.sort(names)
print(table.concat(names, "\n"))
