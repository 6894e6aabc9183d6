-- Table constructors of each form, and of sizes around those where the compiler changes form.
local function three() return 1, 2, 3 end
local function none() end
local function count(t) local n = 0; for _ in pairs(t) do n = n + 1 end return n end

assert(#{three()} == 3 and #{three(), three()} == 4 and #{(three())} == 1 and #{three(),} == 3)
assert(#{three(), x = 1} == 1 and #{x = 1, three()} == 3 and count{none()} == 0)
assert(#{1, nil, 3} == 3 and count{nil, nil} == 0 and count{a = nil, b = 1, c = false} == 2)

local t = {a = 1, b = 2, a = 3; "x", [2] = "keyed", "y", ["c d"] = 4, [true] = 5, [1.5] = 6}
assert(t.a == 3 and t.b == 2 and t[1] == "x" and t[2] == "y" and t["c d"] == 4)
assert(t[true] == 5 and t[1.5] == 6 and count(t) == 7)
assert(count{a = 1, a = nil} == 0)

local name = "value"
t = {name, name == "value", name = name, inner = {name = {name}}}
assert(t[1] == "value" and t[2] == true and t.name == "value" and t.inner.name[1] == "value")

local ok, message = pcall(function() return {[none()] = 1} end)
assert(not ok and message:find("table index is nil"), message)

for _, size in ipairs{1, 31, 32, 33, 49, 50, 51, 100, 101} do
  local items, fields, mixed = {}, {}, {}
  for i = 1, size do
    items[i], fields[i] = i, "f" .. i .. " = " .. i
    mixed[i] = fields[i] .. ", " .. i
  end
  items = table.concat(items, ",")
  local list, open, record, both = assert(loadstring(("return {%s}, {%s, ...}, {%s}, {%s}"):format(
    items, items, table.concat(fields, ","), table.concat(mixed, ";"))))(size + 1, size + 2)
  assert(#list == size and #open == size + 2 and open[size + 2] == size + 2)
  assert(count(record) == size and count(both) == 2 * size)
  for i = 1, size do
    assert(list[i] == i and open[i] == i and both[i] == i)
    assert(record["f" .. i] == i and both["f" .. i] == i)
  end
end
