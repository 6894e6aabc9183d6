-- A table behaves the same whichever way its items are stored.
local expect = require "outcomes"
local results = expect.results

local function count(subject)
  local total = 0
  for _ in pairs(subject) do total = total + 1 end
  return total
end

-- Every kind of value goes into every kind of array, and the neighbours stay.
local zero = 0
local VALUES = {7, -zero, 0.5, 2 ^ 51, 2 ^ 53, -2 ^ 63, 1 / 0, 0 / 0, "text", false, {}}
for _, old in ipairs{7, 0.5, "text"} do
  for _, new in ipairs(VALUES) do
    local replaced, extended = {old, old, old}, {old, old}
    replaced[2], extended[3] = new, new
    results(unpack(replaced))(old, new, old)
    results(unpack(extended))(old, old, new)
  end
end

-- Equal numbers are one key, and strings are other keys.
local keyed = {[0] = "zero", [2 ^ 53] = "large", "one", ["1"] = "text"}
results(keyed[-zero], keyed[2 ^ 52 * 2], keyed[0.5 + 0.5], keyed[1 .. ""], keyed[1.5])(
  "zero", "large", "one", "text", nil)
keyed[-zero], keyed[3 / 3] = nil, nil
results(count(keyed))(2)

-- A constructor's length counts inner holes, as programs that pack `...` expect.
results(#{1, nil, 3}, #{nil, nil, 3}, #{nil}, #{1, nil}, #{n = 1}, #{unpack({1, nil, 3}, 1, 3)})(
  3, 3, 0, 1, 0, 3)

for _, item in ipairs{7, 0.5, "text"} do
  local holed = {item, item, item, item}
  holed[2] = nil
  results(holed[2], holed[3], count(holed))(nil, item, 3)
  holed[2] = item
  results(#holed, count(holed))(4, 4)
  for length = 4, 1, -1 do
    results(#holed)(length)
    holed[length] = nil
  end
  results(#holed, next(holed))(0, nil)
end

-- Keys that arrive in any order make one sequence.
for _, stride in ipairs{1, 7, 36} do
  local list = {}
  for i = 1, 36 do list[i * stride % 37] = i * stride % 37 end
  results(#list, count(list))(36, 36)
  for i = 1, 36 do assert(list[i] == i) end
end

-- More string keys than a shape holds, beside a table that shared the shape.
local wide, narrow = {k1 = 1}, {k1 = 1}
for i = 2, 80 do wide["k" .. i] = i end
for i = 1, 80, 2 do wide["k" .. i] = nil end
results(count(wide), wide.k1, wide.k64, wide.k65, wide.k66, wide.k80)(40, nil, 64, nil, 66, 80)
results(count(narrow), narrow.k1, narrow.k2)(1, 1, nil)

-- A number read from a field does not follow later stores to the field.
local counter = {n = 0.5}
counter.n = counter.n + 1
local copy, key, earlier = {n = counter.n}, next(counter)
counter.n = counter.n + 1
results(key, earlier, copy.n, counter.n)("n", 1.5, 1.5, 2.5)
