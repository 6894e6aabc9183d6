local contents = require "contents"
local expect = require "outcomes"

local valuemap, size, sequence = table.valuemap, ujit.table.size, contents.sequence

do
  local m = valuemap()
  assert(type(m) == "table" and next(m) == nil and getmetatable(m) == nil and m[{}] == nil)
  m[{5, 7}] = "x"
  for _, key in ipairs {
    {5, 7}, {2.5 * 2, 7}, {[2] = 7, [1] = 5}, {5, 7, x = nil}, @{5, 7}, table.freeze {5, 7},
    ujit.immutable {5, 7}, setmetatable({5, 7}, {__index = error, __metatable = 1}),
    setmetatable({5, 7}, {__mode = "v"}),
  } do
    assert(m[key] == "x" and rawget(m, key) == "x")
    m[key] = "x"
  end
  assert(size(m) == 1 and not (m[{7, 5}] or m[{5}] or m[{5, 7, 0}] or m[{"5", 7}] or m[{{5, 7}}]))
  rawset(m, {5, 7}, 1)
  m[{5, 7}] = m[{5, 7}] + 1
  assert(m[{5, 7}] == 2 and next(m, {5, 7}) == nil)
  m[{5, 7}], m[{8}] = nil, nil
  assert(next(m) == nil)
end

-- Each function makes a key that equals no other function's.
do
  local makers = {
    function() return {} end,
    function() return {{}} end,
    function() return {0/0} end,
    function() return {0} end,
    function() return {print} end,
    function() return {x = {1, {2}}, y = false} end,
    function() return {x = {1, {3}}, y = false} end,
    function() return {[{}] = 1} end,
    function() return {[{}] = 1, [{}] = 1} end,
    function() return {[{1}] = {2}, [{2}] = {1}} end,
    function() return {[{1}] = {1}, [{2}] = {2}} end,
    function() return sequence(70) end,
    function() return {sequence(70), [0.5] = sequence(3)} end,
  }
  local m = valuemap()
  for i, make in ipairs(makers) do m[make()] = i end
  assert(size(m) == #makers and m[{-1 / math.huge}] == 4)
  for i, make in ipairs(makers) do assert(m[make()] == i and m[table.frozencopy(make())] == i) end
end

do
  local m, key, kept = valuemap(), setmetatable({{1}}, {note = true}), ujit.immutable {2}
  m[key] = "first"
  local stored = next(m)
  assert(stored ~= key and ujit.isimmutable(stored) and getmetatable(stored).note)
  key[1][1] = 2
  assert(m[key] == nil and m[{{1}}] == "first")
  m[{{1}}] = "second"
  assert(next(m) == stored)
  m[stored] = nil
  m[kept] = true
  assert(next(m) == kept)
end

-- Sharing is not content, and costs no more than its size.
do
  local function doubled(depth)
    local t = {}
    for _ = 1, depth do t = {t, t} end
    return t
  end
  local m = valuemap()
  m[doubled(1)], m[doubled(80)], m[{[doubled(80)] = 1}] = 1, 2, 3
  assert(m[{{}, {}}] == 1 and m[doubled(80)] == 2 and m[{[doubled(80)] = 1}] == 3)
  assert(m[doubled(79)] == nil)
end

do
  local m, by_value, by_key, by_metatable = valuemap(), {}, {}, {}
  by_value[1], by_key[by_key] = {by_value}, true
  for _, key in ipairs {by_value, by_key, {ujit.immutable(table.frozencopy(by_value))}} do
    expect.failure("table index is cyclic", function() m[key] = 1 end)
    expect.failure("table index is cyclic", function() return m[key] end)
  end
  expect.failure('attempt to make immutable an object of unsupported type "thread"',
                 function() m[{coroutine.create(function() end)}] = 1 end)
  expect.failure("table has a protected metatable",
                 function() m[setmetatable({}, {__metatable = 1})] = 1 end)
  expect.failure("table index is nil", function() m[nil] = 1 end)
  expect.failure("table index is NaN", function() m[0/0] = 1 end)
  assert(next(m) == nil)
  by_value[1] = 1
  m[by_value], m[setmetatable(by_metatable, by_metatable)] = 1, 2
  assert(m[{1}] == 1 and m[{}] == 2)
end

-- In all else it is an ordinary table.
local function filled()
  local m = valuemap()
  for i = 1, 40 do m[i], m["k" .. i], m[{i}] = i, i, i end
  m[true], m[print], m[0.5] = 1, 2, 3
  return m
end

do
  local m = filled()
  assert(#m == 40 and size(m) == 123 and m.k7 == 7 and m[print] == 2 and m[{40}] == 40)
  for _, copy in ipairs {table.clone, table.snapshot, table.frozencopy, ujit.table.shallowcopy} do
    local other = copy(m)
    m[{1}] = "changed"
    assert(other[{1}] == 1 and contents.same_pairs(table.clone(other), other))
    m[{1}] = 1
  end
  assert(table.snapshot(table.clone(table.snapshot(m))) == table.snapshot(m))

  local plain, visited = {}, 0
  table.swap(m, plain)
  assert(plain[{2}] == 2 and m[{2}] == nil)
  m = plain
  local key = next(m)
  while key ~= nil do
    m[key], visited = nil, visited + 1
    key = next(m, key)
  end
  assert(visited == 123 and next(m) == nil)
  expect.failure("invalid key to 'next'", next, m, {"never there"})

  m = filled()
  table.clear(m)
  m[{1}] = "again"
  assert(size(m) == 1 and m[{1}] == "again")

  local log = {}
  setmetatable(m, {__index = function() return 0 end, __newindex = log})
  m[{1}], m[log] = "present", "absent"
  assert(m[{1}] == "present" and m[{2}] == 0 and log[log] == "absent")
end

do
  local m, kept = filled(), {}
  setmetatable(m, {__mode = "v"})
  ;(function() m[{"kept"}], m[{"lost"}], m[{1}] = kept, {}, {} end)()
  contents.collect()
  assert(m[{"kept"}] == kept and m[{"lost"}] == nil and m[{1}] == nil and m[{2}] == 2)
  setmetatable(m, nil)[{"lost"}] = {}
  contents.collect()
  assert(m[{"lost"}] and m[{2}] == 2)

  m, kept = setmetatable(valuemap(), {__mode = "k"}), ujit.immutable {1}
  ;(function() m[kept], m[{2}] = 1, 2 end)()
  contents.collect()
  assert(m[{1}] == 1 and size(m) == 1)
end
