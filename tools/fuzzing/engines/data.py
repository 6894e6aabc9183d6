"""An engine's rules and inputs, which it makes at run time from a seed.

A rule says much the same in several ways, so that each style of matching finds what it needs. Most
rules begin with the same kind of test of the same field, which few inputs pass.
"""

from typing import Dict, List

from tools.fuzzing.rules import Rule, rules, words

VALUES = """local RULES, REQUESTS = «size»
local seed, SPREAD = «1-99999», math.ceil(RULES / «1-3») + 3
local function random(n) seed = seed * 16807 % 2147483647 return seed % n + 1 end
local function any_of(list) return list[random(#list)] end
local ZERO = tonumber("0")
local NAN, NEGATIVE_ZERO, INFINITY = ZERO / ZERO, tonumber("-0"), 1 / ZERO
local NUMBERS, WORDS = {"amount", "age", "score"}, {"country", "plan"}
local function number() return «number» end
local function word() return «word» end
local function path() return "/" .. word() .. any_of{"/", "/v1/", "."} .. random(30) end
"""

RULES = """local ODD_LIMITS = {NAN, NEGATIVE_ZERO, 0, INFINITY, -INFINITY, 2 ^ 53, 0.1}
local ODD_PATTERNS = {"^/odd%", "^/odd[", "odd(", "", "%f[%d]0", "%z"}
local function limit() return random(«odd limits») == 1 and any_of(ODD_LIMITS) or number() end
local function pattern()
  if random(«odd limits») == 1 then return any_of(ODD_PATTERNS) end
  local forms = {"^/@/", "^/@%.%d+$", "@/v1/(%d)", "/@[./]1", "^/(@)/v?%d*", "@.-2$", "/@", "@x*/"}
  return (replace(any_of(forms), "@", word()))
end
local function new_test(op, field)
  local test = {op = op, field = field or any_of(NUMBERS)}
  if op == "like" then
    test.field, test.value = "path", pattern()
  elseif op == "prefix" then
    test.field, test.value = "path", "/" .. word()
  elseif op == "is" or op == "is_not" or op == "one_of" or op == "in_set" then
    test.field = field or any_of{"country", "country", "plan", "age"}
    local make = (test.field == "country" or test.field == "plan") and word or limit
    test.value, test.values, test.set = make(), {}, {}
    for k = 1, random(«2-7») do
      local value = make()
      test.values[k] = value
      if value == value then test.set[value] = k end
    end
  else
    test.value = limit()
    test.high = test.value + random(4) - «1-2»
  end
  return setmetatable(test, test_classes[op])
end
local KINDS = {"«kind»", "«kind»", "«kind»", "«kind»", "«selective kind»"}
local function new_condition(depth)
  if depth == 0 or random(3) == 1 then return new_test(any_of(KINDS)) end
  if random(5) == 1 then return {negated = new_condition(depth - 1)} end
  return {[any_of{"all", "any"}] = {new_condition(depth - 1), new_condition(depth - 1)}}
end
local actions = {
  function(rule, input) return rule.weight end,
  function(rule, input) probe() return rule.weight end,
  function(rule, input) return rule.weight * input.amount end,
  function(rule, input) if input.traced then probe() end return rule.id end,
  function(rule, input)
    if input.traced then error("rule " .. rule.id .. " refuses", «0-3») end
    return 1
  end}
local function new_rule(id)
  local when = {random(«strays») == 1 and new_test(any_of(KINDS)) or new_test(«leading test»)}
  for k = 2, random(3) do when[k] = new_test(any_of(KINDS)) end
  local low = limit()
  local rule = {
    id = id, name = "r" .. id % 40, weight = random(9) - «0-3», action = any_of(actions),
    when = when, condition = {all = {when[1], new_condition(«0-3»)}},
    low = low, high = low + random(3) - 1,
    country = random(«strays») > 1 and word() or nil, plans = {word(), word(), word()},
    pattern = pattern(), disabled = random(15) == 1 or nil}
  rule.check = compile(rule.condition)
  return setmetatable(rule, Rule)
end
local function freeze_all(value)
  if kind_of(value) == "table" and not isfrozen(value) then
    for _, part in pairs(value) do freeze_all(part) end
    freeze(value)
  end
  return value
end
local function new_list(count)
  local list = {}
  for id = 1, count do list[id] = new_rule(id) end
  if random(3) == 1 then list[random(count)] = list[random(count)] end
  «freezing»
  return list
end
local lists, tenants = {}, {}
for j = 1, «tenant count» do
  lists[j] = new_list(j == 1 and RULES or random(math.min(RULES, 30)))
  tenants["t" .. j] = lists[j]
end
«local»main_list = lists[1]
«local»config = {list = main_list}
«?outer freezing»
"""

INPUTS = """local inputs = {}
for j = 1, 211 do
  inputs[j] = {amount = number(), age = number(), score = number(), path = path(),
               country = word(), plan = word(), tenant = "t" .. random(#lists + 1), tags = {}}
  for k = 1, random(3) - 1 do inputs[j].tags[k] = word() end
end
local function effect(code) effects = (effects * 7 + code) % 1000003 probe() end
local Boxed = {
  __eq = function() effect(1) return true end, __lt = function() effect(2) return true end,
  __add = function() effect(3) return 1 end, __sub = function() effect(4) return NAN end,
  __mul = function() effect(5) return 2 end, __index = function() effect(6) return tostring end}
local ODD_VALUES = {
  NEGATIVE_ZERO, 0, INFINITY, -INFINITY, 2 ^ 53, -2 ^ 63, 2 ^ 31, 0.25, -1, 3, "3", "3.0", "",
  "/odd", "/w1/\\0", "/w1/v1/2/w2/w3.4", ("w1"):rep(200), true, false, {}, tostring,
  setmetatable({}, Boxed)}
local FIELDS = {"amount", "age", "score", "country", "plan", "path", "tenant", "tags"}
local function copy_of(input)
  local copy = {}
  for _, field in ipairs(FIELDS) do copy[field] = input[field] end
  return copy
end
local ODDITIES = {
  function(input, other) «oddity» end,
  function(input, other) «oddity» end,
  function(input, other) «oddity» end,
  function(input) input[any_of(NUMBERS)] = NAN end,
  function(input) input.traced = random(math.min(RULES, 20)) end,
  function(input) return setmetatable({}, {__index = function(_, field)
    effect(#field)
    return input[field]
  end}) end}
local function odd_input(ordinary)
  local input = copy_of(ordinary)
  local stand_in = any_of(ODDITIES)(input, any_of(inputs))
  if stand_in == nil then return input end
  return stand_in or nil
end
"""

GRAMMAR: Dict[str, List[Rule]] = {
    "size": rules("5, 30000\n10, 20000\n20, 15000\n40, 10000", weight=2) + rules(
        "80, 5000\n160, 3000\n500, 1000"),
    "number": rules("random(SPREAD) + 0.5\nrandom(SPREAD * 2) / 2", weight=2) + rules("""
        random(SPREAD)
        random(SPREAD) - 3
        random(4) == 1 and random(SPREAD) - 0.5 or random(SPREAD)
        """),
    "word": rules('"w" .. random(SPREAD)', weight=3) + rules("""
        ("long"):rep(12) .. random(SPREAD)
        tostring(random(SPREAD))
        """),
    "odd limits": words("12 60 1000000 1000000"),
    "strays": words("4 20 1000000"),
    "kind": words("is is_not below at_most above at_least between outside band side one_of in_set"
                  " like prefix present tagged near audited audited"),
    "selective kind": words("is between one_of in_set like band side"),
    "leading test": rules("""
        "is", "country"
        "is", "age"
        "is"
        "one_of", "country"
        "in_set", "plan"
        "between", "amount"
        "band", "amount"
        "like"
        random(8) == 1 and "audited" or "is", "age"
        "prefix"
        any_of{"is", "between", "one_of"}, "age"
        any_of{"above", "at_most", "below", "at_least"}, "amount"
        """),
    "freezing": rules("immutable(list)", weight=5) + rules("freeze_all(list)", weight=3) + rules("""
        for _, rule in ipairs(list) do immutable(rule) end
        for _, rule in ipairs(list) do if random(8) > 1 then freeze_all(rule) end end freeze(list)
        """),
    "tenant count": words("1 2 3 6 20"),
    "outer freezing": rules("""
        do end
        freeze(lists) freeze(tenants)
        freeze(lists) freeze(tenants) freeze(config) freeze(operators)
        immutable(operators)
        """),
    "oddity": rules("""
        input[any_of(FIELDS)] = any_of(ODD_VALUES)
        input[any_of(NUMBERS)] = ODD_VALUES[random(10)]
        """, weight=3) + rules("""
        input[any_of(FIELDS)] = nil
        input.amount, input.age, input.score = NAN, NAN, NAN
        input.amount, input.age = tostring(input.amount), tostring(input.age)
        input.country, input.plan = tonumber(input.country) or 1, input.country
        input[any_of(FIELDS)] = setmetatable({}, Boxed)
        input["extra" .. random(80)], input[1] = 1, 2
        freeze(input)
        return any_of{false, 7, "text", tostring, {}}
        input[any_of(FIELDS)] = nil setmetatable(input, {__index = other})
        setmetatable(input, {__index = function(_, field) effect(#field) end})
        input.traced = true
        return setmetatable({}, {__index = function(_, field)
          input, other = other, input effect(#field) return input[field] end})
        input[any_of(FIELDS)] = nil setmetatable(input, {__index = function(_, field)
          effect(#field) input.country, input.amount = word(), number() return other[field] end})
        input[any_of(FIELDS)] = nil setmetatable(input, {__index = function(_, field)
          error("no " .. field, «1-3») end})
        """),
}
