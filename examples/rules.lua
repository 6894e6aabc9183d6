-- Scores payments with 200 fraud rules, first as plain tables and then frozen.

local seed = 1
local function random(n) seed = seed * 16807 % 2147483647; return seed % n + 1 end

local NUMBERS = { "amount", "attempts", "distance", "age" }
local WORDS = { "country", "channel", "currency", "category" }
local function word(field) return field .. random(15) end

local operators = {
  is = function(a, b) return a == b end,
  above = function(a, b) return a > b end,
  below = function(a, b) return a < b end,
}

local rules = {}
for i = 1, 200 do
  local field = WORDS[random(#WORDS)]
  local when = { { field = field, operator = "is", value = word(field) } }
  for j = 2, 1 + random(3) do
    when[j] = { field = NUMBERS[random(#NUMBERS)], value = random(1000),
                operator = random(2) == 1 and "above" or "below" }
  end
  rules[i] = { when = when, points = random(40) }
end

local function matches(rule, payment)
  for _, test in ipairs(rule.when) do
    if not operators[test.operator](payment[test.field], test.value) then return false end
  end
  return true
end

local function risk(payment)
  local points = 0
  for _, rule in ipairs(rules) do
    if matches(rule, payment) then points = points + rule.points end
  end
  return points
end

local payments = {}
for i = 1, 5000 do
  payments[i] = {}
  for _, field in ipairs(NUMBERS) do payments[i][field] = random(1000) end
  for _, field in ipairs(WORDS) do payments[i][field] = word(field) end
end

local function time(label)
  local start, sum = os.clock(), 0
  for _ = 1, 100 do
    for i = 1, #payments do sum = sum + risk(payments[i]) end
  end
  local seconds = os.clock() - start
  print(string.format("%-9s %.3f s   (sum %d)", label, seconds, sum))
  return seconds
end

print("Scoring 500,000 payments with 200 rules")
local unfrozen = time("unfrozen")
ujit.immutable(rules)
local frozen = time("frozen")
print(string.format("Frozen rules ran %.1f times as fast, compiling included.", unfrozen / frozen))

local _, refusal = pcall(function() rules[1].points = 0 end)
print("A write is refused: " .. refusal)
