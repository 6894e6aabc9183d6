"""The ways in which an engine tells whether one rule matches: `holds` and `matches`."""

from typing import Dict, List

from tools.fuzzing.rules import Needs, Rule, paragraphs, rules

# What each kind of test asks of the input's `value`. Several compare the same operands again.
TESTS = {
    "is": "return value == test.value",
    "is_not": "return value ~= test.value",
    "below": "return value < test.value",
    "at_most": "return «at most»",
    "above": "return value > test.value",
    "at_least": "return value >= test.value",
    "between": "return «between»",
    "outside": "return value < test.value or value > test.high",
    "band": "if value < test.value or value > test.high then return false end\n"
            "    return value >= test.value and value <= test.high",
    "side": "if value «order» test.value then return false end\n"
            "    if value «order» test.value then return true end\n"
            "    return test.value «order» value",
    "near": "return math.abs(value - test.value) «order» 1",
    "one_of": "«membership»\n    return false",
    "in_set": "return «in the set»",
    "like": "return «search»",
    "prefix": "return «prefix»",
    "audited": "probe()\n    return value == test.value",
    "present": "return type(value) == 'number' and value == value",
    "tagged": "for _, tag in ipairs(input.tags) do if #tag > test.value then return true end end\n"
              "    return false",
}
OPERATORS = "".join(f"function operators.{name}(value, test, input)\n    {body}\nend\n"
                    for name, body in TESTS.items())
BRANCHES = "  if " + "  elseif ".join(f'op == "{name}" then\n    {body}\n'
                                      for name, body in TESTS.items()) + "  end\n"

MATCHING = f"""«local»operators = {{}}
{OPERATORS}local Test, Rule, test_classes = {{}}, {{}}, {{}}
Test.__index, Rule.__index = Test, Rule
function Test:read(input) return input[self.field] end
for op, operator in pairs(operators) do
  local class = setmetatable({{}}, Test)
  class.__index, test_classes[op] = class, class
  function class:holds(input) return operator(self:read(input), self, input) end
  class.__call = class.holds
end
«local»function holds(test, input)
«holds»
end
«local»function satisfies(node, input)
  if node.all then
    for _, part in ipairs(node.all) do
      if not satisfies(part, input) then return false end
    end
    return true
  elseif node.any then
    for k = 1, #node.any do
      if satisfies(node.any[k], input) then return true end
    end
    return false
  elseif node.negated then
    return not satisfies(node.negated, input)
  end
  return holds(node, input)
end
local function compile(node)
  if node.op then
    local operator, field = operators[node.op], node.field
    return function(input) return «compiled test» end
  elseif node.negated then
    local inner = compile(node.negated)
    return function(...) return not inner(...) end
  end
  local parts = node.all or node.any
  local left, right = compile(parts[1]), compile(parts[2])
  if node.all then return function(input) return left(input) and right(input) end end
  return function(input) return left(input) or right(input) end
end
local function all_hold(input, test, ...)
  if not test then return true end
  return holds(test, input) and all_hold(input, ...)
end
«local»function matches(rule, input)
«matches»
end
Rule.matches = matches
"""

GRAMMAR: Dict[str, List[Rule]] = {
    "order": rules("<\n<=\n>\n>="),
    "at most": rules("value <= test.value\nnot (value > test.value)"),
    "between": rules("""
        value >= test.value and value <= test.high
        test.value <= value and value < test.high
        not (value < test.value or value > test.high)
        type(value) == "number" and value > test.value and value <= test.high
        """),
    "membership": rules("""
        for _, each in ipairs(test.values) do if each == value then return true end end
        for k = 1, #test.values do if value == test.values[k] then return k end end
        """) + rules("""
        for each in pairs(test.set) do if each == value then return true end end
        """, Needs.EXTENDED),
    "in the set": rules("test.set[value]\ntest.set[value] ~= nil\nrawget(test.set, value)"),
    "search": rules("""
        value:find(test.value)
        string.find(value, test.value) ~= nil
        string.match(value, test.value)
        value:lower():match(test.value) ~= nil
        """),
    "prefix": rules("""
        value:sub(1, #test.value) == test.value
        string.find(value, test.value, 1, true) == 1
        """),
    "compiled test": rules("operator(input[field], node, input)\nholds(node, input)"),
    "holds": [
        *paragraphs("local op, value = test.op, input[test.field]\n" + BRANCHES, weight=2),
        *paragraphs("""
        return operators[test.op](input[test.field], test, input)

        local value = input[test.field]
        if value == nil then return false end
        local result = operators[test.op](value, test, input)
        if input.traced then probe() end
        return result

        local operator = operators[test.op] or error("unknown operator " .. test.op)
        return (operator(input[test.field], test, input))

        return test:holds(input)

        return not not test(input)

        local succeeded, result = pcall(operators[test.op], input[test.field], test, input)
        if not succeeded then record(result) end
        return succeeded and result
        """)],
    "matches": paragraphs("""
        for _, test in ipairs(rule.when) do
          if not holds(test, input) then return false end
        end
        return true

        return satisfies(rule.condition, input)
        """, weight=3) + paragraphs("""
        local matched = not rule.disabled
        for k = 1, #rule.when do
          matched = matched and holds(rule.when[k], input)
        end
        return matched

        return rule.check(input)

        return all_hold(input, unpack(rule.when))

        return «direct test»

        if rule.disabled then return false end
        return «direct test» and satisfies(rule.condition, input)

        local value = input.amount
        if value «order» rule.low then return false end
        if value «order» rule.high then return false end
        if value «order» rule.low then return holds(rule.when[1], input) end
        return value «order» rule.high

        for _, plan in ipairs(rule.plans) do
          if plan == input.plan then return «direct test» end
        end
        """),
    "direct test": rules("""
        rule.country == input.country
        input.country == rule.country and input.amount «order» rule.low
        (rule.country == nil or rule.country == input.country) and input.age «order» rule.high
        input.amount >= rule.low and input.amount <= rule.high
        not (input.amount < rule.low) and not (input.amount > rule.high)
        input.age == rule.low
        (input.plan == rule.plans[1] or input.plan == rule.plans[2])
        input[rule.when[1].field] == rule.when[1].value
        input.path:find(rule.pattern)
        string.match(input.path, rule.pattern)
        """),
}
