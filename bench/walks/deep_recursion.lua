-- Recurse through a frozen tree that is twelve levels deep, looping over each node's children.
local freeze = ujit and ujit.immutable or function(t) return t end

local function nest(depth)
  if depth == 0 then return { input = "x" } end
  return {
    scale = depth % 2 == 0 and 0.5 or 1.5,
    children = { { constant = depth }, nest(depth - 1), depth % 3 == 0 and { input = "y" } or nil },
  }
end

local function evaluate(node, inputs)
  if node.constant then return node.constant end
  if node.input then return inputs[node.input] end
  local total = 0
  for _, child in ipairs(node.children) do total = total + evaluate(child, inputs) end
  return total * node.scale
end

local tree, inputs, sum = freeze(nest(12)), { x = 0, y = 0 }, 0
for i = 1, 1500000 do
  inputs.x, inputs.y = i % 100 / 4, i % 9 / 2
  sum = sum + evaluate(tree, inputs)
end
print(string.format("%.6e", sum))
