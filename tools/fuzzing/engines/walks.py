"""The ways in which an engine goes through its rules, and what it makes of those that match."""

from typing import Dict, List

from tools.fuzzing.rules import Needs, Rule, paragraphs, rules

DECIDING = """local function items(list)
  local index = 0
  return function() index = index + 1 return list[index] end
end
local function each(list, visit, ...)
  for _, rule in ipairs(list) do
    if visit(rule, ...) then return rule end
  end
end
local function first_from(index, list, input)
  local rule = list[index]
  if not rule or «rule matches» then return rule end
  return first_from(index + 1, list, input)
end
«local»function decide(list, input)
  local score, best, hits = 0, nil, {}
  «decision»
  return score + #hits, best and best.name
end
"""

GRAMMAR: Dict[str, List[Rule]] = {
    "rule matches": rules("matches(rule, input)\nrule:matches(input)", weight=3) + rules("""
        «direct test»
        holds(rule.when[1], input)
        not rule.disabled and matches(rule, input)
        select(2, pcall(matches, rule, input)) == true
        """),
    "decision": paragraphs("""
        for _, rule in ipairs(list) do
          «step»
        end

        for index = 1, #list do
          local rule = list[index]
          «step»
        end
        """, weight=5) + paragraphs("""
        for index = #list, 1, -1 do
          local rule = list[index]
          «step»
        end

        local index = 1
        while list[index] do
          local rule = list[index]
          «step»
          index = index + 1
        end

        for rule in items(list) do
          «step»
        end

        best = each(list, matches, input)

        each(list, function(rule)
          if «rule matches» then «on every match» end
        end)

        best = first_from(1, list, input)

        local function find()
          for _, rule in ipairs(list) do
            if «rule matches» then coroutine.yield(rule) end
          end
        end
        for rule in coroutine.wrap(find) do
          «on a match»
        end

        local amount, country = input.amount, input.country
        for _, rule in ipairs(list) do
          if amount «order» rule.low then score = score + 1 end
          if amount «order» rule.low then score = score + 1000 end
          if country == rule.country and matches(rule, input) then «on a match» end
        end

        for _, tag in ipairs(input.tags) do
          for _, rule in ipairs(list) do
            if rule.country == tag then «on a match» end
          end
        end
        """) + paragraphs("""
        for _, rule in pairs(list) do
          «step»
        end

        best = table.foreachi(list, function(_, rule) return «rule matches» and rule or nil end)
        """, Needs.EXTENDED),
    "step": paragraphs("""
        if «rule matches» then
          «on a match»
        end
        """, weight=6) + paragraphs("""
        if «rule matches» then
          «on a match»
        else
          score = score + 1
        end

        if input.traced == rule.id then probe() end
        if «rule matches» then
          «on a match»
        end

        if «rule matches» then
          probe()
          «on a match»
        end

        if «direct test» then
          «on every match»
        elseif «rule matches» then
          «on a match»
        end

        local found, capture = «rule matches»
        if found then
          record(capture)
          «on a match»
        end
        """),
    "on a match": rules("«on every match»", weight=6) + rules("""
        return rule.id, rule.name
        return rule:action(input), score
        best = rule break
        if input.traced then probe() end return rule.id, input.amount
        hits[#hits + 1] = rule if #hits == «2-3» then break end
        """),
    "on every match": rules("""
        score = score + rule.weight
        score = score * 3 % 1009 + rule.action(rule, input)
        hits[#hits + 1] = rule.id score = score * 2 % 1009 + rule.id
        if not best or rule.weight > best.weight then best = rule end
        score = score + 1 if input.traced then probe() end best = rule
        record(rule.id)
        score = math.max(score, rule.weight * input.score)
        score = score + rule.id if input.traced then input.country, input.age = word(), number() end
        score = score + pause(rule.weight)
        """),
}
