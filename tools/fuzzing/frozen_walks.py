"""Walks over large frozen data with varied inputs, for the JIT's joins and versions.

The data is made at run time from a seed: lists of rules, each with conditions, a tree, a closure
and a link to another rule. Each statement sees a `rule` and an `input`, and changes a few locals,
so that paths reach a join with different constants, types and unallocated objects.
"""

from typing import Dict, List

from tools.fuzzing.rules import Rule, rules, words

PROGRAM = """local seed = «1-99999»
local function random(n) seed = seed * 16807 % 2147483647 return seed % n + 1 end
local FIELDS, WORDS = {"a", "b", "c", "d"}, {"red", "green", "blue", ("long"):rep(20)}
local function word() return WORDS[random(4)]:sub(1, -random(2)) end
local function grow(depth)
  if depth == 0 or random(5) == 1 then return {value = random(9) / random(2)} end
  return {field = FIELDS[random(4)], limit = random(9),
          left = grow(depth - 1), right = grow(depth - 1)}
end
local function checker(limits)
  return function(input)
    for _, limit in ipairs(limits) do if input.a == limit then return limit, true end end
  end
end
local operators = {
  above = function(a, b) return a > b end, below = function(a, b) return a < b end,
  is = function(a, b) return a == b end}
local class = {}
class.__index = class
function class:matches(input)
  for _, test in ipairs(self.when) do
    if not operators[test.op](input[test.field], test.value) then return false end
  end
  return true
end
local function new_list(count)
  local list = {}
  for j = 1, count do
    local when = {}
    for k = 1, random(3) do
      when[k] = {op = ({"above", "below", "is"})[random(3)], field = FIELDS[random(4)],
                 value = random(9)}
    end
    list[j] = setmetatable({
      id = j, when = when, field = FIELDS[random(4)], value = random(18) / 2, word = word(),
      set = {[word()] = 1, [word()] = 2}, tree = grow(«0-3»), jump = random(3),
      check = checker(immutable{random(9), random(9)})}, class)
  end
  for j = 1, count do list[j].next, list[j].any = list[j + random(2)], list[random(count)] end
  return immutable(list)
end
local lists, inputs = {}, {}
for j = 1, «1-6» do lists[j] = new_list(random(«3-40»)) end
for j = 1, 23 do
  local input = random(3) == 1 and {d = random(9), c = 1} or {}
  for k = 1, «0-1» * 9 do input["optional" .. k] = random(2) == 1 or nil end
  for _, field in ipairs(FIELDS) do
    input[field] = random(10) - (random(«2-30») == 1 and 0.5 or 1)
  end
  input.word, input.maybe, input.items = word(), random(2) == 1 or nil, filled(1, random(4) - 1, 1)
  inputs[j] = input
end
local function total(node, input, ...)
  if not node.field then return node.value + select("#", ...) end
  local left = total(node.left, input, ...)
  if input[node.field] < node.limit then return left end
  return left + total(node.right, input, left)
end
local function descend(node, input)
  if not node.field then return node.value, node end
  return descend(input[node.field] < node.limit and node.left or node.right, input)
end
local parts = {}
local function formula(depth)
  if depth == 0 then return random(2) == 1 and random(9) or FIELDS[random(4)] end
  if parts[depth] and random(2) == 1 then return parts[depth] end
  parts[depth] = {formula(depth - 1), formula(random(depth) - 1), op = random(2)}
  return parts[depth]
end
local formulas, brackets = immutable{formula(1), formula(2), formula(«2-4»)}, {}
for j = 1, «1-20» do brackets[j] = {up_to = j / 2, value = random(9)} end
immutable(brackets)
local function evaluate(node, input)
  if type(node) ~= "table" then return input[node] or node end
  local left = evaluate(node[1], input)
  if node.op == 1 and left > 4 then return left end
  return left - evaluate(node[2], input)
end
local function bracket(amount)
  local low, high = 1, #brackets
  while low < high do
    local middle = math.floor((low + high) / 2)
    if brackets[middle].up_to < amount then low = middle + 1 else high = middle end
  end
  return brackets[low].value
end
local groups = {}
for j = 1, 9 do
  local parents = {}
  for k = 1, j > 1 and random(3) - 1 or 0 do parents[k] = "group" .. random(j - 1) end
  groups["group" .. j] = {parents = parents, field = FIELDS[random(4)], limit = random(9)}
end
immutable(groups)
local function inherited(input, name)
  local group, count = groups[name], 1
  if input[group.field] > group.limit then return #name end
  for _, parent in ipairs(group.parents) do count = count + inherited(input, parent) end
  return count
end
local function following(list, j) if list[j + 1] then return j + 1, list[j + 1] end end
local function items(list) local j = 0 return function() j = j + 1 return list[j] end end
local shared = 0
local function step(rule, input, sum, ...)
  local other, flag, best, point, hits = 1, false, rule, {x = 0}, {}
  local label = rule.word
  «walk»
  return sum + other + point.x + #hits + best.id, flag, label, ...
end
local function walk(list, input)
  local sum, other, flag, label, best, point, hits = 0, 1, nil, "none", list[1], {x = 1}, {}
  local function each(rule) return step(rule, input, sum) end
  «walk of a list»
  if «input test» then «walk of a list» end
  return sum, other, flag, label, best.id, point.x, #hits, hits[1]
end
drive(«driver», «40-120», function(first)
  for i = first, «40-120» do
    reached = i
    local a, b, c, d, e, f, g, h = walk(lists[«list number»], inputs[i * «1-7» % 23 + 1])
    notes(a, b, c) notes(d, e, f) notes(g, h, shared)
  end
  reached = 120
end)
"""

SIMPLE = rules("""
    sum = (sum * 3 + «amount») % 1000003
    sum = sum + «amount»
    """, weight=4) + rules("""
    other = «amount»
    sum, other = other, sum % 1000
    flag = «rule test»
    flag = not flag
    label = rule.word
    label = «rule test» and "yes" or nil
    label = rule.field .. rule.id
    label = "of " .. («rule test» and rule.field or input.word)
    flag = true for _, test in ipairs(rule.when) do if «rule test» then flag = false break end end
    best = rule
    best = rule.any
    point = {x = «amount»}
    point = {y = rule, x = point.x}
    point.x = «amount»
    hits[#hits + 1] = rule.id
    hits = {rule.id, «amount»}
    shared = (shared + «amount») % 1009
    other = select(«1-2», descend(rule.tree, input)) == rule.tree and 1 or 2
    other = #tostring(label) + (rule.check(input) or 0)
    other = select("#", pause(«amount», rule))
    other = #(rule.word:gsub(".", function(c) shared = shared + 1 end))
    other = select(2, pcall(function() if «rule test» then error(«1-9», 0) end return 0 end)) + 0
    do local kept = «amount» local function f() return kept end
      if «rule test» then kept = 2 end other = f() end
    do local node = rule.tree while node.field do
      if input[node.field] < node.limit then node = node.left else node = node.right end end
      sum = sum + node.value end
    for key, value in pairs(rule.set) do if key == input.word then sum = sum + value end end
    """) + rules("""
    if input.a == «0-9» and rule.id == «1-9» then collectgarbage() end
    if input.b == «0-9» and rule.id == «1-9» then other = #debug.traceback("", 99) * 0 end
    if reached == «20-60» then operators.is = function(a, b) return a ~= b end end
    if reached == «20-60» and rule.id == «1-5» then error("stopped", 0) end
    """, weight=0.3)

COMPOUND = rules("""
    if «rule test» then «walk» end
    """, weight=12) + rules("""
    if «rule test» then «walk» else «walk» end
    """, weight=6) + rules("""
    for _, item in ipairs(input.items) do other = item «walk» end
    for k = 1, #input.items do other = k «walk» end
    for k = 1, 2 do other = k «walk» end
    for _, test in ipairs(rule.when) do if input[test.field] > test.value then «walk» end end
    do local rule = rule.any «walk» end
    """, weight=2)

FROZEN_WALKS: Dict[str, List[Rule]] = {
    "walk statement": SIMPLE + COMPOUND,
    "simple walk statement": SIMPLE,
    "driver": words("pcall pcall echoed"),
    "list number": rules("1\ni % #lists + 1\nmath.floor(i / 9) % #lists + 1"),
    "walk of a list": rules("""
        for _, rule in ipairs(list) do «body of a walk» end
        for _, rule in pairs(list) do «body of a walk» end
        for j = 1, #list do local rule = list[j] «body of a walk» end
        for j = #list, 1, -2 do local rule = list[j] «body of a walk» end
        do local key, rule = next(list)
          while key do «body of a walk» key, rule = next(list, key) end end
        do local key, rule while true do key, rule = next(list, key)
          if key == nil then break end «body of a walk» end end
        for _, rule in following, list, 0 do «body of a walk» end
        for rule in items(list) do «body of a walk» end
        do local j = 1 while list[j] do local rule = list[j] j = j + 1 «body of a walk» end end
        do local j = 1 repeat local rule = list[j] «body of a walk»
          j = j + («rule test» and rule.jump or 1) until j > #list end
        do local rule = list[1] while rule do «body of a walk» rule = rule.next end end
        do local rule, left = list[1], «5-30» while left > 0 do «body of a walk»
          left = left - 1 rule = «rule test» and rule.next or rule.any end end
        """),
    "body of a walk": rules("«walk»\n«walk» «walk»", weight=2) + rules("""
        «walk» if «rule test» and «rule test» then break end
        if «rule test» and «rule test» then return sum, rule.id, label end «walk»
        sum, flag, label = step(rule, input, sum % 1000, other) «walk»
        if «rule test» then sum, flag = each(rule) end
        """),
    "amount": rules("""
        «0-9»
        rule.value
        rule.id
        best.value
        other
        point.x
        input[rule.field]
        input.«input field»
        (rule.set[input.word] or 0)
        total(rule.tree, input)
        (descend(rule.tree, input))
        evaluate(formulas[rule.jump], input)
        bracket(input[rule.field])
        inherited(input, "group" .. rule.id % 9 + 1)
        math.min(input.a, rule.value)
        («rule test» and rule.value or «0-9»)
        """),
    "input field": words("a b c d"),
    "input test": rules(
        "input.«input field» «comparison» «0-9»\ninput.maybe\ninput.optional«1-9»\ntrue"),
    "rule test": rules("input[rule.field] «comparison» rule.value", weight=4) + rules("""
        «input test»
        rule:matches(input)
        input.word == rule.word
        label == input.word
        rule.set[input.word]
        rule.check(input)
        rule.id % «2-4» == 0
        rule.value > best.value
        flag
        sum % «2-5» < 1
        """),
}
