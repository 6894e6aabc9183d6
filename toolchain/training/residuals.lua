-- Work for the specializer, its indexes and its residuals, for the C compiler's profile.
local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local function word(n) return "w" .. random(n) end

local OPERATORS = {
  is = function(value, wanted) return value == wanted end,
  among = function(value, set) return set[value] == true end,
  below = function(value, limit) return type(value) == "number" and value < limit end,
  above = function(value, limit) return value ~= nil and value >= limit end,
  like = function(value, pattern) return value:lower():find(pattern) ~= nil end,
  has = function(list, wanted)
    for _, item in ipairs(list) do
      if item == wanted then return true end
    end
    for i = 1, #list do
      if #list[i] > #wanted then return false end
    end
  end,
}
local TESTS = {
  function() return { "is", "kind", word(60) } end,
  function() return { "among", "zone", { [word(40)] = true, [word(40)] = true } } end,
  function() return { "below", "size", random(200) } end,
  function() return { "above", "cost", 90 + random(100) / 10 } end,
  function() return { "like", "path", word(300) .. "/%d+" } end,
  function() return { "has", "tags", word(9) } end,
}

local Rule = {}
Rule.__index = Rule
function Rule:holds(input)
  for _, test in ipairs(self) do
    local name, field, operand = unpack(test)
    if not OPERATORS[name](input[field], operand) then return false end
  end
  return true
end

local function rules_of(count, first_test)
  local rules = {}
  for i = 1, count do
    rules[i] = setmetatable({ TESTS[first_test or random(5)](), TESTS[random(6)](), TESTS[random(6)](),
                              weight = random(9), name = "rule" .. i }, Rule)
  end
  return ujit.immutable(rules)
end

local inputs = {}
for i = 1, 500 do
  inputs[i] = { kind = word(60), zone = word(40), size = random(1000), cost = random(1000) / 10,
                path = "/" .. word(300):upper() .. "/" .. i, tags = { word(9), word(12) } }
end

local WALKS = { [[
  local rules, input = ...
  local sum, names = 0, {}
  for _, rule in ipairs(rules) do
    if rule:holds(input) then sum, names[#names + 1] = sum + rule.weight, rule.name end
  end
  return sum + #names
]], [[
  local rules, input = ...
  for i = 1, #rules do
    local ok, holds = pcall(rules[i].holds, rules[i], input)
    if ok and holds then return i end
  end
  return 0
]] }

local sum = 0
for _, text in ipairs(WALKS) do
  for _, case in ipairs { { 8, 40 }, { 200, 40 }, { 100, 8, 6 }, { 2000, 10 } } do
    local walk, rules = assert(loadstring(text)), rules_of(case[1], case[3])
    for _ = 1, case[2] do
      for _, input in ipairs(inputs) do sum = sum + walk(rules, input) end
    end
  end
end
assert(sum > 0)
