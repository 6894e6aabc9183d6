-- Every way to write to a table, every level, and every layout of a table.
local contents = require "contents"
local cases = {}

local function assignment(source)
  return assert(loadstring("local t, name = ... ; " .. source))
end

local function global_assignment(source)
  local chunk = assert(loadstring(source))
  return function(t) setfenv(chunk, t)() end
end

local key_table = {}

-- Each makes a new function, so that its traces are its own. It is called with (table, "x").
cases.writes = {}
for _, source in ipairs {
  "t.x = 2", "t.x = nil", "t.x = t.x", "t.absent = 1", "t.absent = nil", "t[name] = 2",
  "t[name .. 'y'] = 2", "t[1] = 9", "t[1] = t[1]", "t[1] = 0.5", "t[1] = 'text'", "t[1] = nil",
  "t[#t] = nil", "t[#t + 1] = 9", "t[0] = 9", "t[1000] = 9", "t[1000] = nil", "t[0.5] = 9",
  "t[true] = 9", "t[print] = 9", "t[{}] = 9", "t[t] = nil", "t.x, t[1] = 2, 2",
  "function t.f() end", "function t:m() end",
  "rawset(t, 'x', 2)", "rawset(t, 1, 9)", "rawset(t, 'absent', nil)", "rawset(t, {}, 9)",
  "setmetatable(t, {})", "setmetatable(t, nil)", "setmetatable(t, {__mode = 'k'})",
  "debug.setmetatable(t, {})", "debug.setmetatable(t, nil)",
  "table.insert(t, 9)", "table.insert(t, 1, 9)", "table.insert(t, nil)",
  "table.remove(t)", "table.remove(t, 1)",
  "table.sort(t)", "table.sort(t, function(a, b) return tostring(a) > tostring(b) end)",
  "table.move(t, 1, 2, 2)", "table.move({7, 8}, 1, 2, 1, t)", "table.clear(t)",
  "table.swap(t, {})", "table.swap({}, t)", "package.seeall(t)",
} do
  cases.writes[source] = function() return assignment(source) end
end
for _, source in ipairs {"x = 2", "x = nil", "absent = 1", "function f() end"} do
  cases.writes["global " .. source] = function() return global_assignment(source) end
end

local READONLY = "attempt to modify a readonly table"
local IMMUTABLE = "attempt to modify an immutable object"

cases.levels = {
  frozen = {protect = table.freeze, message = READONLY},
  immutable = {protect = ujit.immutable, message = IMMUTABLE},
  sealed = {protect = ujit.seal, message = IMMUTABLE},
  copied = {protect = table.frozencopy, message = IMMUTABLE},
  tstate = {protect = table.snapshot, message = "attempt to modify a tstate"},
}

local function filled(t, count)
  for i = 1, count do t[i] = count - i end
  t.x = 1
  return t
end

cases.layouts = {
  record = function() return {3, 2, 1, x = 1} end,
  floats = function() return {2.5, 1.5, 0.5, x = 1.5} end,
  strings = function() return {"c", "b", "a", x = "x", [0.5] = 1, [true] = 1} end,
  shared = function() return table.clone(filled({}, 40)) end,
  module = function()
    local t = filled({}, 3)
    assignment("function t.f() end")(t)
    return t
  end,
  dictionary = function()
    local t = filled({}, 3)
    for i = 1, 70 do t["key" .. i] = i end
    return t
  end,
  valuemap = function()
    local t = filled(table.valuemap(), 3)
    t[key_table] = 1
    return t
  end,
}

-- The write must be refused with the level's message, and leave `t` as it was.
function cases.check_refusal(label, level, t, attempt)
  local before, length = contents.pairs_of(t), #t
  local succeeded, message = pcall(attempt)
  assert(not succeeded, label .. ": not refused")
  assert(message:sub(-#level.message) == level.message, label .. ": " .. message)
  assert(contents.same_pairs(t, before) and #t == length, label .. ": pairs changed")
  assert(getmetatable(t) == nil, label .. ": metatable changed")
end

return cases
