local function size(t)
  local count = 0
  for _ in pairs(t) do count = count + 1 end
  return count
end
local kept = {}
local function fill(t)
  t[kept], t[{}], t.kept, t.lost, t[1] = 1, 2, kept, {}, ("x"):rep(50)
  return t
end

for mode, expected in pairs{k = 4, v = 4, kv = 3, [""] = 5} do
  local early = fill(setmetatable({}, {__mode = mode}))
  local metatable = {}
  local late, later = fill(setmetatable({}, metatable)), setmetatable({}, metatable)
  metatable.__mode = mode
  fill(later)
  local own = {}
  setmetatable(own, own).__mode = mode
  fill(own)
  collectgarbage()
  assert(size(early) == expected and size(late) == expected and size(later) == expected)
  assert(size(own) == expected + 1)

  rawset(metatable, "__mode", nil)
  late.strong = {}
  collectgarbage()
  assert(late.strong)
end

-- The same for a class, whose fields are stored in another way.
local Class = {}
function Class.new() return setmetatable({}, Class) end
local objects = {}
for i = 1, 10 do objects[i] = fill(Class.new()) end
Class.__mode = "v"
collectgarbage()
assert(objects[1].lost == nil and objects[10].kept == kept)

-- A late mode does not disturb a traversal.
local metatable = {}
local numbers = setmetatable({1, 2, 3, 4, a = 5, b = 6, c = 7}, metatable)
local sum = 0
for _, number in pairs(numbers) do
  metatable.__mode = "v"
  collectgarbage()
  sum = sum + number
end
assert(sum == 28)

-- The value of a dead key goes too, though nothing touches the table.
local seen = setmetatable({}, {__mode = "v"})
local owners = setmetatable({}, {__mode = "k"})
local function attach() local value = {} seen[1], owners[{}] = value, value end
attach()
collectgarbage()
collectgarbage()
assert(seen[1] == nil and next(owners) == nil)

-- Registers that are out of scope keep nothing, here or in a suspended coroutine.
do local a, b, c, d, e = 1, 2, 3, 4, {} seen[1] = e end
collectgarbage()
assert(seen[1] == nil)
local thread = coroutine.wrap(function()
  do local a, b, c, d, e = 1, 2, 3, 4, {} seen[1] = e end
  local alive = {}
  seen[2] = alive
  coroutine.yield()
  return alive
end)
thread()
collectgarbage()
assert(seen[1] == nil and seen[2] == thread())
