-- Where every way through a rule has an effect, the index picks it.
local fields = { "a", "b", "c", "d" }
local function grow(depth)
  if depth == 0 then return { leaf = random(1000) } end
  return { field = fields[random(4)], at = random(8), missing = random(2) == 1,
           low = grow(depth - 1), high = grow(random(depth) - 1) }
end
local trees = {}
for i = 1, 24 do trees[i] = grow(4) end
freeze(trees)
local function predict(row)
  local sum, last = 0, nil
  for _, node in ipairs(trees) do
    while not node.leaf do
      local value = row[node.field]
      if value == nil then node = node.missing and node.low or node.high
      elseif value < node.at then node = node.low
      else node = node.high end
    end
    sum = sum + node.leaf
  end
  return sum, last
end
for round = 1, 120 do
  local row = {}
  for _, field in ipairs(fields) do row[field] = random(6) > 1 and random(18) / 2 or nil end
  if round > 80 then row[fields[random(4)]] = ({ 0 / 0, 1 / 0, -1 / 0, "7", -0.0 })[random(5)] end
  print(pcall(predict, row))
end
