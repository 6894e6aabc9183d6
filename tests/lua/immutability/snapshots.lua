local contents = require "contents"
local expect = require "outcomes"

local snapshot, sequence = table.snapshot, contents.sequence

do
  local child, metatable = {}, {}
  local t = setmetatable({1, child = child}, metatable)
  local state = snapshot(t)
  assert(type(state) == "tstate" and tostring(state):find "^tstate: 0x")
  assert(snapshot(state) == state and snapshot(t, true) == state and not table.isfrozen(t))
  t[1], t.x, child.x = 2, 2, 2
  setmetatable(t, nil)
  assert(state[1] == 1 and state.x == nil and state.child.x == 2)
  assert(getmetatable(state) == metatable)
  assert(snapshot(table.clone(state)) == state)
  expect.failure("attempt to perform arithmetic on upvalue 'state' (a tstate value)",
                 function() return state + 1 end)
end

-- Interning
assert(rawequal(@{1, 2}, @{1, 2}) and @{} == @{} and @{1, 2} ~= @{2, 1} and @{1} ~= @{"1"})
assert(@{x = 1, y = 2} == @{y = 2, x = 1} and @{x = 1, y = 2} ~= @{x = 2, y = 1})
assert(@{"a", "b"} == @{[2] = "b", [1] = ("ba"):sub(2)} and @{1, nil, 3} == @{[3] = 3, 1})
assert(@{1, x = nil} == @{1} and @{false} ~= @{} and @{3} == @{1.5 * 2} and @{2^53} == @{2^52 * 2})
assert(@{@{1}} == @{@{1}} and @{{1}} ~= @{{1}})
assert(@{0/0} == @{-(0/0)} and @{x = 0/0} == @{x = 0/0} and @{[true] = 0/0} == @{[true] = 0/0})
assert(snapshot(setmetatable({}, {})) ~= snapshot(setmetatable({}, {})))
assert(snapshot(setmetatable({}, @{})) == snapshot(setmetatable({}, @{})))
assert(snapshot(setmetatable({}, @{})) ~= @{})

local negative_zero = -1 / math.huge
for _, size in ipairs {0, 3, 100} do
  for _, key in ipairs {1, "zero", true} do
    local t = sequence(size)
    t[key] = negative_zero
    local state = snapshot(t)
    assert(1 / state[key] > 0 and 1 / t[key] < 0 and snapshot(t) == state)
    t[key] = 0
    assert(snapshot(t) == state)
  end
end

-- The same pairs in each layout that a table can have.
do
  local record, dictionary, module = {a = 1, b = 2}, {}, {}
  for i = 1, 100 do dictionary["k" .. i] = i end
  for i = 1, 100 do dictionary["k" .. i] = nil end
  dictionary.b, dictionary.a = 2, 1
  function module.a() end
  module.a, module.b = 1, 2
  assert(snapshot(dictionary) == snapshot(record) and snapshot(module) == snapshot(record))
  local backwards = {}
  for i = 100, 1, -1 do backwards[i] = i end
  assert(snapshot(backwards) == snapshot(sequence(100)))
end

-- A large table whose fields or metatable change while its items stay shared.
do
  local t = sequence(100)
  t.x = 1
  local first = snapshot(t)
  t.x = 2
  local second = snapshot(t)
  t.x = nil
  local third = snapshot(t)
  assert(first.x == 1 and second.x == 2 and third == snapshot(sequence(100)))
  t.x = 1
  assert(snapshot(t) == first and snapshot(setmetatable(t, {})) ~= first)
  setmetatable(t, nil)[50] = 0
  assert(snapshot(t) ~= first and first[50] == 50)
end

do
  local weak, large = setmetatable({}, {__mode = "v"}), sequence(100)
  large.only_here = true
  ;(function()
    local child = {}
    weak.child, weak.small, weak.large = child, @{child}, snapshot(large)
  end)()
  contents.collect()
  assert(next(weak) == nil and snapshot(large)[100] == 100)
  assert(snapshot(weak) ~= snapshot(weak) and getmetatable(snapshot(weak)) == getmetatable(weak))
end

-- Metamethods
do
  local metatable = {
    __index = function(_, key) return key end, __call = function(self) return self[1] end,
    __add = function(a, b) return a[1] + b[1] end, __unm = function(a) return -a[1] end,
    __concat = function() return "joined" end, __tostring = function() return "shown" end,
    __lt = function(a, b) return a[1] < b[1] end, __eq = function() return true end,
  }
  local t = setmetatable({1}, metatable)
  local one, two = snapshot(t), snapshot(setmetatable({2}, metatable))
  assert(one.key == "key" and one() == 1 and one + two == 3 and -two == -2 and one < two)
  assert(one .. "" == "joined" and tostring(one) == "shown" and one == two)
  assert(one ~= t and t ~= one)
  metatable.__metatable = "hidden"
  assert(getmetatable(snapshot(t)) == "hidden" and not pcall(table.clone, one))
end

assert(("a"):gsub("a", @{a = "b"}) == "b")
assert(os.time @{year = 2000, month = 1, day = 1} == os.time {year = 2000, month = 1, day = 1})
assert(setfenv(function() return x end, @{x = 5})() == 5)
assert(table.foreach(@{7}, function(_, value) return value end) == 7)

do
  local class = @{__index = @{answer = 42}}
  for _ = 1, 20 do
    local object = setmetatable({}, class)
    assert(object.answer == 42 and getmetatable(object) == class)
  end
  assert(class == @{__index = @{answer = 42}})
  local weak = setmetatable({}, @{__mode = "k"})
  ;(function() weak[{}] = true end)()
  contents.collect()
  assert(next(weak) == nil)
end

-- A tstate is as immutable as what it holds.
do
  local child, metatable = {}, {}
  local state = @{@{child}}
  assert(ujit.isimmutable(@{1, @{"a"}}) and not ujit.isimmutable(state))
  assert(not ujit.isimmutable(@{[child] = 1}) and not ujit.isimmutable(@{table.freeze {}}))
  assert(not ujit.isimmutable(@{coroutine.create(function() end)}))
  ujit.immutable(child)
  assert(ujit.isimmutable(state))

  child = {}
  state = snapshot(setmetatable({child}, metatable))
  assert(ujit.immutable(state) == state and type(state) == "tstate")
  assert(ujit.isimmutable(child) and ujit.isimmutable(metatable) and ujit.isimmutable(state))
  expect.failure("attempt to modify a tstate", rawset, state, 1, 1)
end

-- table.swap
do
  local metatable = {__index = {inherited = true}}
  local a, b = setmetatable(sequence(100), metatable), {x = 1}
  function b.method() end
  local holder, before_a, before_b = {[a] = "a"}, snapshot(a), snapshot(b)
  expect.results(table.swap(a, b))()
  assert(snapshot(a) == before_b and snapshot(b) == before_a and holder[a] == "a" and b.inherited)
  b[1] = 0
  assert(before_a[1] == 1)
  table.swap(a, a)
  assert(snapshot(a) == before_b)

  local protected = setmetatable({}, {__metatable = 1})
  expect.failure("bad argument #1 to '?' (table has a protected metatable)",
                 table.swap, protected, a)
  expect.failure("bad argument #2 to '?' (table has a protected metatable)",
                 table.swap, a, protected)
  expect.failure("bad argument #2 to '?' (table expected, got no value)", table.swap, a)
  assert(snapshot(a) == before_b)
end

-- A snapshot that only a finalizer can reach is still the one for its pairs.
do
  local verdict
  ;(function()
    setmetatable({key = @{"finalized", 1}}, {
      __gc = function(self) verdict = self.key == @{"finalized", 1} end,
    })
  end)()
  contents.collect()
  assert(verdict == true)
end
