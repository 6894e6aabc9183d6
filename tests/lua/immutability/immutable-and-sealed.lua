local expect = require "outcomes"

local thread = coroutine.create(function() end)
local NO_THREAD = 'attempt to make immutable an object of unsupported type "thread"'

expect.results(ujit.immutable())(nil)
expect.results(ujit.immutable(1, 2))(1)
assert(ujit.isimmutable(nil) and not ujit.isimmutable(thread) and not ujit.isimmutable {})
for _, value in ipairs {true, false, 1.5, "text", print, function() end, newproxy()} do
  assert(ujit.immutable(value) == value and ujit.isimmutable(value))
end

-- Upvalues, environments and the metatable of a userdata are not followed.
do
  local upvalue, environment, proxy = {}, {}, newproxy(true)
  ujit.immutable {setfenv(function() return upvalue end, environment), proxy}
  assert(not table.isfrozen(upvalue) and not table.isfrozen(environment))
  assert(not table.isfrozen(getmetatable(proxy)))
end

for protect, no_thread in pairs {
  [ujit.immutable] = NO_THREAD,
  [ujit.seal] = 'attempt to seal an object of unsupported type "thread"',
} do
  -- Keys, values and metatables; through cycles, frozen tables and protected metatables.
  local key, value, behind_frozen, metatable = {}, {}, {}, {__metatable = "hidden"}
  local root = setmetatable({[key] = value, table.freeze {behind_frozen}}, metatable)
  value.root = root
  expect.results(protect(root))(root)
  for _, t in ipairs {root, key, value, behind_frozen, metatable, root[1]} do
    assert(ujit.isimmutable(t) and table.isfrozen(t))
    expect.failure("attempt to modify an immutable object", rawset, t, "x", 1)
  end
  assert(protect(root) == root)

  expect.failure(no_thread, protect, thread)
  for _, holder in ipairs {{thread}, {[thread] = 1}, setmetatable({}, {x = thread}), @{thread}} do
    local plain, frozen = {}, table.freeze {}
    root = {plain, frozen, {holder}}
    expect.failure(no_thread, protect, root)
    root.x, plain.x = 1, 1
    expect.failure("attempt to modify a readonly table", rawset, frozen, "x", 1)
    assert(not ujit.isimmutable(holder))
  end
end

do
  local upvalue = 1
  local function closure() return upvalue end
  for value, message in pairs {
    [closure] = "attempt to seal a function with upvalues",
    [newproxy()] = 'attempt to seal an object of unsupported type "userdata"',
  } do
    expect.failure(message, ujit.seal, value)
    local root = {ujit.immutable {{value}}}
    expect.failure(message, ujit.seal, root)
    assert(not table.isfrozen(root))
  end
  assert(ujit.isimmutable(ujit.seal {print, string.rep, function() return math.pi end}))
  expect.results(ujit.seal())(nil)
end

answer = 42
assert(ujit.immutable(_G) == _G and ujit.isimmutable(string))
expect.failure("attempt to modify an immutable object", function() answer = 0 end)
expect.failure("attempt to modify an immutable object", function() another = 0 end)
assert(answer == 42 and another == nil)
