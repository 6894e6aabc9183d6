-- What all levels past mutable have in common, and Luau's three functions.
local cases = require "table_writes"
local contents = require "contents"
local expect = require "outcomes"

local function count(iterate, t)
  local n = 0
  for _ in iterate(t) do n = n + 1 end
  return n
end

for name, level in pairs(cases.levels) do
  local t = level.protect(setmetatable({"a", "b", "c", x = 1}, {__index = {inherited = 2}}))
  assert(type(t) == (name == "tstate" and "tstate" or "table"))
  assert(#t == 3 and t.x == 1 and t.inherited == 2 and rawget(t, "inherited") == nil)
  assert(count(pairs, t) == 4 and count(ipairs, t) == 3 and next(t) == 1)
  expect.results(unpack(t))("a", "b", "c")
  assert(table.concat(t) == "abc" and table.getn(t) == 3 and table.maxn(t) == 3)
  assert(table.concat(table.move(t, 1, 3, 1, {})) == "abc")

  assert(table.isfrozen(t))
  expect.failure("bad argument #1 to '?' (table is already frozen)", table.freeze, t)

  local clone = table.clone(t)
  assert(type(clone) == "table" and not table.isfrozen(clone))
  assert(getmetatable(clone) == getmetatable(t) and contents.same_pairs(clone, t))
  clone.x = 2
  assert(t.x == 1)

  -- Only a frozen table runs __newindex, and only for an absent key.
  local log = {}
  t = level.protect(setmetatable({x = 1}, {__newindex = rawset}))
  expect.failure(level.message, function() t.y = 1 end)
  if name ~= "sealed" then
    t = level.protect(setmetatable({x = 1}, {__newindex = function(_, k, v) log[k] = v end}))
    assert(pcall(function() t.y = 2 end) == (name == "frozen"))
    assert(log.y == (name == "frozen" and 2 or nil))
    expect.failure(level.message, function() t.x = 2 end)
    assert(log.x == nil and t.x == 1)
  end

  t = level.protect {}
  package.loaded.protected = t
  expect.failure(level.message, function() module("protected") end)
  assert(next(t) == nil)
end

-- Protecting a table does not disturb a traversal of it.
for _, protect in ipairs {table.freeze, ujit.immutable, ujit.seal, table.snapshot, table.clone} do
  for _, new_table in pairs(cases.layouts) do
    local t, seen = new_table(), {}
    for key, value in pairs(t) do
      if next(seen) and not table.isfrozen(t) then protect(t) end
      assert(seen[key] == nil)
      seen[key] = value
    end
    assert(contents.same_pairs(seen, t))
  end
end

do
  local child, metatable = {}, {}
  local t = setmetatable({child = child}, metatable)
  expect.results(table.freeze(t))(t)
  child.x, metatable.__index = 1, {y = 2}
  assert(t.child.x == 1 and t.y == 2)
  assert(not table.isfrozen(child) and not table.isfrozen(metatable) and not ujit.isimmutable(t))
  assert(table.clone(t).child == child)
end

local protected = setmetatable({}, {__metatable = false})
for _, name in ipairs {"freeze", "isfrozen", "clone", "snapshot"} do
  local call = loadstring(("table.%s(...)"):format(name))
  local refusal = "bad argument #1 to '" .. name .. "' (%s)"
  expect.failure(refusal:format "table expected, got number", call, 1)
  expect.failure(refusal:format "table expected, got nil", call, nil)
  expect.failure(refusal:format "table expected, got no value", call)
  if name == "freeze" or name == "clone" then
    expect.failure(refusal:format "table has a protected metatable", call, protected)
  end
end
assert(not table.isfrozen(protected))

-- The collector takes protected tables, and the entries of protected weak tables.
do
  local weak, weak_tables = setmetatable({}, {__mode = "v"}), {}
  ;(function()
    weak.frozen, weak.immutable = table.freeze {}, ujit.immutable {}
    weak.copied, weak.sealed = table.frozencopy {}, ujit.seal {{}}
    for i, protect in ipairs {table.freeze, ujit.immutable, table.snapshot} do
      weak_tables[i] = protect(setmetatable({{}, kept = print}, {__mode = "v"}))
    end
  end)()
  contents.collect()
  assert(count(pairs, weak) == 1 and #weak.sealed == 1)
  for _, t in ipairs(weak_tables) do assert(t[1] == nil and t.kept == print) end
end

package.preload.late = function() return true end
table.freeze(package.loaded)
expect.failure("attempt to modify a readonly table", require, "late")
assert(package.loaded.late == nil and require "table" == table)
