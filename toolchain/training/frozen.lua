-- Work for the JIT, for the C compiler's profile: frozen trees that are walked over varied inputs.
local seed = 11
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local FIELDS = { "age", "score", "size", "level", "rank", "hour" }
local WORDS = { "red", "green", "blue", "white" }

local function tree(depth)
  local kind = depth == 0 and random(3) or 3 + random(2)
  if kind == 1 then return { test = "above", field = FIELDS[random(#FIELDS)], limit = random(100) } end
  if kind == 2 then return { test = "is", word = WORDS[random(#WORDS)] } end
  if kind == 3 then return { test = "has", limit = random(100) / 3 } end
  local node = { test = kind == 4 and "all" or "any" }
  for i = 1, 1 + random(2) do node[i] = tree(depth - 1) end
  return node
end

local tests = {}
local function holds(node, input) return tests[node.test](node, input) end
function tests.above(node, input) return (input[node.field] or 0) > node.limit end
function tests.is(node, input) return input.word:lower() == node.word end
function tests.has(node, input)
  for _, item in ipairs(input.items) do
    if item.amount < node.limit then return true end
  end
  return false
end
function tests.all(node, input)
  for _, child in ipairs(node) do
    if not holds(child, input) then return false end
  end
  return true
end
function tests.any(node, input)
  for i = 1, #node do
    if holds(node[i], input) then return true end
  end
  return false
end

local rules, inputs = {}, {}
for i = 1, 40 do rules[i] = { name = "rule" .. i, weight = random(9), when = tree(random(2)) } end
ujit.immutable(rules)
for i = 1, 1000 do
  local input = { word = WORDS[random(#WORDS)]:upper(), items = {} }
  for _, field in ipairs(FIELDS) do input[field] = random(8) > 1 and random(100) or nil end
  for j = 1, random(3) do input.items[j] = { amount = random(100) / 2 } end
  inputs[i] = input
end

local sum = 0
for _ = 1, 30 do
  for _, input in ipairs(inputs) do
    local matched = {}
    for _, rule in ipairs(rules) do
      if holds(rule.when, input) then sum, matched[#matched + 1] = sum + rule.weight, rule.name end
    end
    sum = sum + #table.concat(matched, ",")
  end
end
assert(sum > 0)
