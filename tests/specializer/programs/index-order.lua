-- An index keeps the order of effects and the first match, also where a rule changes the input.
local fields, words = { "a", "b", "c" }, { "x", "y", "z", "w", "v" }
local rules = {}
for i = 1, 60 do
  local rule = { id = i, { "is", "word", words[random(5)] } }
  for j = 2, random(3) do
    rule[j] = ({
      { "above", fields[random(3)], random(9) }, { "most", fields[random(3)], random(9) + 0.5 },
      { "is", fields[random(3)], random(9) }, { "isnt", "word", "x" },
      { "in", fields[random(3)], { random(9), random(9), random(9) } },
      { "set", "other", { [words[random(5)]] = true, [words[random(5)]] = false } },
      { "has", "text", words[random(5)] .. "%d+" .. words[random(5)] }, { "long", "text", random(5) },
      { "share", fields[random(3)], random(3) }, { "given", "flag" },
    })[random(10)]
  end
  rules[i] = rule
end
freeze(rules)
local operators = {
  is = function(a, b) return a == b end,
  isnt = function(a, b) return a ~= b end,
  above = function(a, b) return b < a end,
  most = function(a, b) return not (a > b) end,
  ["in"] = function(a, list) for _, b in ipairs(list) do if b == a then return true end end end,
  set = function(a, set) return set[a] end,
  has = function(a, pattern) return a:find(pattern) ~= nil end,
  long = function(a, length) return #a >= length end,
  share = function(a, share) return tonumber(a) % 4 < share end,
  given = function(a) return a end,
}
local function matches(rule, input)
  for _, test in ipairs(rule) do
    if not operators[test[1]](input[test[2]], test[3]) then return false end
  end
  return true
end
local function all(input)
  local found = {}
  for _, rule in ipairs(rules) do
    if matches(rule, input) then
      found[#found + 1] = rule.id
      if rule.id % 7 == 0 then input.word = words[rule.id % 5 + 1] end
    end
  end
  return table.concat(found, " ")
end
local function first(input)
  for _, rule in ipairs(rules) do if matches(rule, input) then return rule.id end end
end
local function total(input)
  local sum = 0
  for _, rule in ipairs(rules) do if matches(rule, input) then sum = sum + rule.id end end
  return sum
end

local function new_input()
  return { a = random(10), b = random(20) / 2, c = random(10), word = words[random(5)],
           other = words[random(5)], flag = random(2) == 1,
           text = words[random(5)] .. ("7"):rep(random(3) - 1) .. words[random(5)] }
end
local loads = 0
local function odd(input)
  local way = random(7)
  if way == 1 then
    return setmetatable({}, { __index = function(_, key) loads = loads + 1 return input[key] end })
  elseif way == 2 then
    return setmetatable({}, { __index = input })
  end
  local oddities = { 0 / 0, 1 / 0, -1 / 0, "5", true, {}, -0.0 }
  input[({ "a", "b", "c", "word", "text", "other" })[random(6)]] = oddities[random(8)]
  return input
end
for round = 1, 60 do
  for _, walk in ipairs { all, first, total } do
    print(loads, pcall(walk, round > 20 and odd(new_input()) or new_input()))
  end
end

-- An index that leaves every rule gives up, just before a tail call that was not inlined.
do
  local function counted(...) return arg.n end
  local function first(input) return counted(input, input) end
  local list = { { run = first } }
  for i = 2, 20 do list[i] = { kind = "same", points = i } end
  freeze(list)
  local function score(input)
    local sum = 0
    for _, rule in ipairs(list) do
      if rule.run then
        sum = sum + rule.run(input)
      elseif input.kind == rule.kind then
        sum = sum + rule.points
      end
    end
    return sum
  end
  local total = 0
  for _ = 1, 80 do total = total + score { kind = "same" } end
  print(total)
end
