-- Each expression is compiled for ordinary numbers, and then meets those for which identities fail.
NEGATIVE_ZERO, INFINITY = tonumber("-0"), math.huge
NAN = 0 / tonumber("0")
local ODD = {
  0, NEGATIVE_ZERO, 1, -1, 2, -3, 0.5, -0.5, 10.5, 5e-324, 2 ^ 31, -2 ^ 31, 2 ^ 51 - 1, -2 ^ 51,
  2 ^ 51 - 0.5, 2 ^ 53, -2 ^ 63, 2 ^ 1023, INFINITY, -INFINITY, NAN}
local CONSTANTS = "0 NEGATIVE_ZERO 1 (-1) 2 (-3) 0.5 4096 (2^51-1) (2^-1074) INFINITY NAN"
local COMPARISONS = {"<", "<=", ">", ">=", "==", "~="}

local expressions = {}
local function add(template, ...) expressions[#expressions + 1] = template:format(...) end
for operator in ("+ - * / % ^ < <= == > >="):gmatch("%S+") do
  add("x %s y", operator)
  add("x %s x", operator)
  for constant in CONSTANTS:gmatch("%S+") do
    add("x %s %s", operator, constant)
    add("%s %s x", constant, operator)
  end
end
for _, first in ipairs(COMPARISONS) do
  for _, second in ipairs(COMPARISONS) do
    for _, operands in ipairs{{"x", "y"}, {"y", "x"}} do
      add("(x %s y and 1 or 0) + (%s %s %s and 2 or 0)", first, operands[1], second, operands[2])
    end
    add("(x %s 10.5 and 1 or 0) + (x %s 10.5 and 2 or 0)", first, second)
  end
end
for expression in ([[
  -x; -(-x); 0 - x; x * y + 0; x * y + 1; x * y + x; x * y - 0; x + y - y; x - y + y; x * 2 / 2;
  x + 1 > x; (x + y) * 0.5; x * y / 3; x * x >= 0; x % y % y; -x % 4; x - x % 1; not (x < y);
  math.floor(x); math.ceil(x); math.abs(x); math.abs(x) >= 0; math.sqrt(x); math.fmod(x, y);
  math.modf(x); select(2, math.modf(x)); math.min(x, y); math.max(x, y); math.max(x, 0);
  math.min(0, x); math.floor(x / y); math.ceil(x) - math.floor(x); rawequal(x, y); x .. '';
  KEYS[x]; KEYS[x + y]; KEYS[x - y]; KEYS[x * y]; FROZEN[x]; FROZEN[x + y]; ({x, y})[1];
  ({1, 2})[x]; stored(x, y); trips(x, y, 1); trips(x, y, -1); trips(1, x, y); trips(x, 2, y)
  ]]):gmatch("%s*([^;]*[^;%s])") do
  add("%s", expression)
end

KEYS, FROZEN = {}, {}
for index, key in ipairs(ODD) do
  if key == key then KEYS[key], KEYS[key * 2], FROZEN[key] = index, -index, index end
end
if ujit then ujit.immutable(FROZEN) end

local record, list = {field = 0}, {1, 2}
function stored(x, y)
  record.field, list[1] = y, y
  record.field = x
  list[2] = record.field
  return list[2]
end

function trips(first, last, step)
  local count, latest = 0, nil
  for value = first, last, step do
    count, latest = count + 1, value
    if count == 3 then break end
  end
  return latest
end

-- `false` keeps each number in the form that it has.
local function operands(ordinary, has_pairs)
  local xs, ys = {false}, {false}
  for i = 1, 1200 do xs[#xs + 1], ys[#ys + 1] = ordinary + i % 3, ordinary + 3 end
  for _, x in ipairs(ODD) do
    for _, y in ipairs(has_pairs and ODD or {1}) do xs[#xs + 1], ys[#ys + 1] = x, y end
  end
  return xs, ys
end

for _, expression in ipairs(expressions) do
  for _, ordinary in ipairs{3, 3.25} do
    local xs, ys = operands(ordinary, expression:find("y"))
    local results = assert(loadstring([[
      local xs, ys = ...
      local results = {false}
      for i = 2, #xs do
        local x, y = xs[i], ys[i]
        results[i] = ]] .. expression .. [[ or false
      end
      return results]]))(xs, ys)
    local shown = {}
    for i = 1200, #xs do
      local result = results[i]
      shown[#shown + 1] = type(result) == "number" and ("%.17g"):format(result) or tostring(result)
    end
    print(expression, table.concat(shown, " "))
  end
end
