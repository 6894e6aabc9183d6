-- 40 formulas of a spreadsheet, held as nested lists, and evaluated for each row.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(7)
local COLUMNS = { "age", "price", "hour", "visits", "score", "items" }
local OPERATORS = { "+", "-", "max", "min" }

local function formula(depth)
  if depth == 0 then return random(2) == 1 and random(9) or COLUMNS[random(#COLUMNS)] end
  if random(6) == 1 then
    return { "if", { "<", formula(depth - 1), formula(depth - 1) }, formula(depth - 1), formula(depth - 1) }
  end
  return { OPERATORS[random(#OPERATORS)], formula(depth - 1), formula(random(depth) - 1) }
end
local formulas = {}
for i = 1, 40 do formulas[i] = formula(4) end
freeze(formulas)

local apply = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["<"] = function(a, b) return a < b end,
  max = math.max,
  min = math.min,
}
local function evaluate(node, row)
  local kind = type(node)
  if kind == "number" then return node end
  if kind == "string" then return row[node] end
  if node[1] == "if" then
    if evaluate(node[2], row) then return evaluate(node[3], row) end
    return evaluate(node[4], row)
  end
  return apply[node[1]](evaluate(node[2], row), evaluate(node[3], row))
end

local rows = {}
for i = 1, 2000 do
  rows[i] = {}
  for _, column in ipairs(COLUMNS) do rows[i][column] = random(100) end
end
local sum = 0
for _ = 1, 50 do
  for _, row in ipairs(rows) do
    for i = 1, #formulas do sum = sum + evaluate(formulas[i], row) end
  end
end
print(sum)
