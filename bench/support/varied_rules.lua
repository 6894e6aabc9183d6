-- Scores random requests against frozen rules whose tests pass about half of the time, so that
-- unrolling them meets a new path at almost every request.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(11)

local FIELDS = { "age", "price", "hour", "visits", "distance", "rating", "items", "weight" }

local function make_rules(count)
  local rules = {}
  for i = 1, count do
    local when = {}
    for j = 1, random(3) do
      when[j] = { field = FIELDS[random(#FIELDS)], below = random(2) == 1, limit = 20 + random(60) }
    end
    rules[i] = { score = random(19) - 9, when = when }
  end
  return freeze(rules)
end

local function matches(rule, request)
  for _, test in ipairs(rule.when) do
    if (request[test.field] < test.limit) ~= test.below then return false end
  end
  return true
end

local function score(rules, request)
  local total = 0
  for _, rule in ipairs(rules) do
    if matches(rule, request) then total = total + rule.score end
  end
  return total
end

return function(rule_count, rounds)
  local rules, requests, sum = make_rules(rule_count), {}, 0
  for i = 1, 5000 do
    requests[i] = {}
    for _, field in ipairs(FIELDS) do requests[i][field] = random(100) end
  end
  for _ = 1, rounds do
    for i = 1, #requests do sum = sum + score(rules, requests[i]) end
  end
  return sum
end
