local contents = require "contents"
local expect = require "outcomes"

for _, name in ipairs {"table", "string", "math"} do
  assert(require("ujit." .. name) == ujit[name])
end
assert(require "ujit" == ujit)

local function sorted(list)
  table.sort(list, function(a, b) return tostring(a) < tostring(b) end)
  return table.concat(list, " ")
end

for _, protect in ipairs {table.clone, table.freeze, ujit.immutable, table.snapshot} do
  local t = protect(setmetatable({"a", "b", x = "c", [0.5] = "d"}, {__index = {"y", "y", "y"}}))
  assert(sorted(ujit.table.keys(t)) == "0.5 1 2 x" and sorted(ujit.table.values(t)) == "a b c d")
  assert(contents.same_pairs(ujit.table.toset(t), {a = true, b = true}))
  assert(contents.same_pairs(ujit.table.shallowcopy(t), t) and ujit.table.size(t) == 4)
  for _, name in ipairs {"keys", "values", "toset", "shallowcopy"} do
    local result = ujit.table[name](t)
    assert(type(result) == "table" and not table.isfrozen(result) and not getmetatable(result))
    assert(next(ujit.table[name] {}) == nil)
    expect.failure("bad argument #1 to '?' (table expected, got number)", ujit.table[name], 1)
  end
end
assert(ujit.table.size {} == 0 and ujit.table.size {1, nil, 3, x = false} == 3)
assert(ujit.table.size(contents.sequence(100)) == 100)
expect.failure("table index is NaN", ujit.table.toset, {0/0})

do
  local copy = (function()
    local held = {}
    return ujit.table.shallowcopy(setmetatable({held}, {__mode = "v", __metatable = 1}))
  end)()
  contents.collect()
  assert(type(copy[1]) == "table")
end

do
  local rindex = ujit.table.rindex
  local t = {a = @{b = setmetatable({}, {__index = function(_, k) return k .. "!" end})}, s = "s"}
  expect.results(rindex(t, "a", "b", "c"))("c!")
  expect.results(rindex(t, "absent", "b"))(nil)
  expect.results(rindex(t, "s", "len"))(nil)
  expect.results(rindex(t, nil))(nil)
  expect.results(rindex(5, "a"))(nil)
  assert(rindex(t) == t)
  t[1] = t
  assert(rindex(t, unpack {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, "s"}) == "s")
end

assert(ujit.string.trim " \t\r\n\v\fa b\n " == "a b" and ujit.string.trim "  " == "")
local function pieces(...)
  local list = {}
  for piece in ujit.string.split(...) do list[#list + 1] = "<" .. piece .. ">" end
  return table.concat(list)
end
assert(pieces(",a,,b,", ",") == "<><a><><b><>" and pieces("", ",") == "<>")
assert(pieces("a.%b.c", ".%") == "<a><b.c>")
assert(not pcall(ujit.string.split, "a", ""))

for value, kinds in pairs {
  [1] = "isfinite", ["2"] = "isfinite", [1/0] = "isinf ispinf", [-1/0] = "isinf isninf",
  nan = "isnan",
} do
  local found = {}
  for _, name in ipairs {"isnan", "isinf", "ispinf", "isninf", "isfinite"} do
    if ujit.math[name](value == "nan" and ujit.math.nan or value) then found[#found + 1] = name end
    assert(not pcall(ujit.math[name], {}))
  end
  assert(table.concat(found, " ") == kinds)
end

do
  local upvalue
  assert(ujit.usesfenv(function() return print end) and ujit.usesfenv(function() x = 1 end))
  assert(ujit.usesfenv(function() return upvalue end))
  assert(ujit.usesfenv(function() return function() return print end end))
  assert(ujit.usesfenv(function(a) local b = a.x; return function() return b end end) == false)
  assert(ujit.usesfenv(print) == false)
  expect.failure("bad argument #1 to '?' (function expected, got table)", ujit.usesfenv, {})
end
