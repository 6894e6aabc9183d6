-- Methods, operator tables, varargs, tail calls and recursion over nested conditions.
local operators = {
  eq = function(a, b) return a == b end,
  gt = function(a, b) return a > b end,
  any = function(a, ...)
    for i = 1, select("#", ...) do if a == select(i, ...) then return true end end
    return false
  end,
}
local Test = {}
Test.__index = Test
function Test:holds(input, ...)
  if self.all then
    for _, part in ipairs(self.all) do if not part:holds(input, ...) then return false, part.op end end
    return true, ...
  elseif self.negated then
    return not self.negated:holds(input)
  end
  return operators[self.op](input[self.field], unpack(self))
end
function Test:__call(input) return self:holds(input, "x", "y") end
local function test(t) return setmetatable(t, Test) end

local rules = freeze {
  test { op = "eq", field = "a", 1 },
  test { all = { test { op = "gt", field = "b", 2 }, test { op = "any", field = "a", 2, 3, 4 } } },
  test { negated = test { all = { test { op = "gt", field = "a", 2 } } } },
}
local function run(input)
  local seen = {}
  for i = 1, #rules do seen[i] = table.concat({ tostring(rules[i](input)), select("#", rules[i](input)) }) end
  return table.concat(seen, " ")
end
for _ = 1, 30 do print(run { a = random(5), b = random(4) }) end
