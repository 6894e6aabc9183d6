-- What is hard to rebuild from bytecode. It prints the same whoever compiles it.
local function show(...)
  local shown = {}
  for i = 1, select("#", ...) do shown[i] = tostring((select(i, ...))) end
  print(table.concat(shown, " "))
end
local function id(...) return ... end
local function listed(t)
  local pairs_of = {}
  for key, value in pairs(t) do pairs_of[#pairs_of + 1] = tostring(key) .. "=" .. tostring(value) end
  table.sort(pairs_of)
  return table.concat(pairs_of, ",")
end

-- `and`, `or` and comparisons, wherever a value can stand.
for _, case in ipairs{{1, 2, 3}, {false, 2, nil}, {1, nil, 3}, {nil, false, 3}} do
  local a, b, c = case[1], case[2], case[3]
  show(a and b or c, (a or b) and c, not (a and b), a == b or c, (a == c) == (b == c), nil and a,
       true or a, a and true, false or b, not a and not b, a and (b or id(c)) or 1 < 2)
  show(listed{a or 7, x = b and {c}and 1, id(c) or 8, [a and "k" or "l"] = 1 < #case, id(a, b)})
  show((a and id or select)(1, b, id(c)), (id or {x = id(1), y = id(2)})(3, 4), ("x"):rep(a or 2))
  for key in next, {5}, a == 0 and 1 or nil do show(key) end
  a = b or a
  b = id(c) and b
  show(a, b)
end

-- The order of evaluation.
local log = {}
local function note(value) log[#log + 1] = value return value end
show(note(1) > note(2), note(3) <= note(4), 2 ^ note(5), 6 < note(6), note(7) .. note(8) .. note(9))
do
  local first, second = note(10), note(11)
  show(second - first, table.concat(log))
  local x = 1
  local function bump() x = x + 1 return x end
  show(x, bump(), x + bump(), x .. bump())
  local old = x
  show(old + bump())
end

-- Constructors, and stores that only look like a part of one.
do
  local one = 1
  local t = {10, 20, 30}
  t[one] = 11
  t[2] = 21
  t.name = t
  show(t[1], t[2], t[3], t.name == t)
  show(listed{1, id(2), 3, x = 1, y = id(2), [0] = 0, [-1] = id(5), [10] = 1, [2.5] = true})
  show(listed{nil, nil, id(3, 4)}, listed{1, [one + 4] = 5, id(2, 3)}, listed{[3] = 3, id(1)})
  show(listed{[0.5] = id(1), 2}, listed{[0.5] = id(1), id(2)}, listed{1, nil, [1.5] = id(2), 3})
  show(listed{x = 1, x = id(2)}, listed{id(1, 2), (id(3, 4))}, listed{{}, 2}:sub(-3), #{id()})
  local module = {version = 1}
  function module.get() return "got" end
  function module:own() return self.version end
  show(module.get(), module:own())
  local long = {
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26,
    27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, x = one,
    49, id(50), 51, y = function() return one end, id(52, 53)}
  show(#long, long[50], long[53], long.x, long.y())
end

-- Each turn of a loop has its own variables, however it ends.
local made = {}
for i = 1, 3 do
  local j = i * 2
  if i == 2 then j = 0 end
  made[#made + 1] = function() i, j = i + 1, j + 1 return i + j end
end
for key, value in pairs{a = 1} do made[#made + 1] = function() return key .. value end end
local n = 0
while true do
  n = n + 1
  local own
  if n % 2 == 0 then made[#made + 1] = function() return own end end
  own = n
  if n > 3 then break end
end
repeat
  local own = n
  n = n - 1
  made[#made + 1] = function() return own end
until own < 4
for _, f in ipairs(made) do show(f(), f()) end

local function counter(count, ...)
  if count < 0 then return id(count, ...) end
  local unset
  local function step() count, unset = count + 1, count return count > 2 and unset or step() end
  return step, ...
end
show(counter(0)(), counter(-1, 2, nil))
do
  local f = 1
  f = function() return f end
  local g, h = id(f, 2)
  show(f() == f, (function() return g == f, h end)())
end

-- Loops whose jumps a compiler has joined, and one that never repeats.
local outer, total = 0, 0
while outer < 3 do
  outer = outer + 1
  local inner = 0
  while inner < outer do
    inner = inner + 1
    if inner == 2 then total = total + 10 else total = total + 1 end
  end
end
local function first_of(...) for _, value in ipairs{...} do return value end return "none" end
for i = 3, 1, -1 do for _ = 1, 0 do end total = total + i end
show(total, first_of(), first_of(4, 5))

-- A local that is never read again still keeps its object.
local weak = setmetatable({}, {__mode = "v"})
local function peek(t) weak[1] = t return 1 end
local function anchors()
  local anchor = {}
  local derived = peek(anchor)
  for _ = 1, 2 do collectgarbage() end
  return derived, weak[1] ~= nil
end
show(anchors())
show(-0.5, 1e308 * 10, 2 ^ 53, -32768, 65536, "a\0b" == "a\0b", #"a\0b")
