local contents = require "contents"
local expect = require "outcomes"

local frozencopy = table.frozencopy

expect.results(frozencopy(nil))(nil)
for _, value in ipairs {false, 1, "a", print, newproxy(), ujit.immutable {}, ujit.seal {}, @{@{}}} do
  assert(rawequal(frozencopy(value), value))
end

do
  local key, shared, kept, metatable = {"key"}, {}, ujit.immutable {}, {__index = {x = 1}}
  local t = setmetatable({shared, shared, kept, table.freeze {shared}, [key] = key}, metatable)
  t.self = t
  local before = contents.pairs_of(t)
  local copy = frozencopy(t)
  assert(copy ~= t and ujit.isimmutable(copy) and #copy == 4 and frozencopy(copy) == copy)
  assert(copy.self == copy and copy[1] ~= shared and copy[1] == copy[2] and copy[3] == kept)
  assert(copy[4] ~= t[4] and copy[4][1] == copy[1] and ujit.isimmutable(copy[4]))
  assert(getmetatable(copy) ~= metatable and ujit.isimmutable(getmetatable(copy)) and copy.x == 1)
  assert(copy[key] == nil and ujit.table.size(copy) == 6)
  for k, v in pairs(copy) do
    if type(k) == "table" then assert(k == v and k[1] == "key" and ujit.isimmutable(k)) end
  end
  assert(contents.same_pairs(t, before) and not ujit.isimmutable(t[4]))
  t.x, key.x, shared.x, metatable.__index.x = 2, 2, 2, 2
  assert(copy.x == 1 and copy[1].x == nil)
end

-- The copy of a tstate is a tstate, and is interned.
do
  local t = {}
  t.state, t.settled = @{@{t}, 1}, @{@{2}}
  local copy = frozencopy(t.state)
  assert(type(copy) == "tstate" and copy ~= t.state and ujit.isimmutable(copy))
  assert(copy == @{@{copy[1][1]}, 1} and copy[1][1].state == copy)
  assert(copy[1][1].settled == t.settled and not ujit.isimmutable(t.state))
end

do
  local thread = coroutine.create(function() end)
  for _, value in ipairs {thread, {{thread}}, {[thread] = 1}, setmetatable({}, {thread})} do
    expect.failure('attempt to make immutable an object of unsupported type "thread"',
                   frozencopy, value)
  end
  local metatable = {__metatable = "hidden"}
  local protected = setmetatable({}, metatable)
  for _, value in ipairs {protected, {{protected}}, table.snapshot(protected)} do
    expect.failure("bad argument #1 to '?' (table has a protected metatable)", frozencopy, value)
  end
  ujit.immutable(metatable)
  assert(debug.getmetatable(frozencopy {protected}[1]) == metatable)
  assert(getmetatable(frozencopy(setmetatable({}, @{__metatable = 7}))) == 7)
end

do
  local kept = ujit.immutable {}
  local copy = frozencopy(setmetatable({kept, {}}, {__mode = "v"}))
  contents.collect()
  assert(copy[1] == kept and copy[2] == nil)
end
