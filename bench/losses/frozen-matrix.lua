-- A small neural network whose weights are frozen: three dense layers of 24.
local freeze = ujit and ujit.immutable or function(t) return t end
local layers = {}
for l = 1, 3 do
  layers[l] = {}
  for o = 1, 24 do
    local weights = {}
    for i = 1, 24 do weights[i] = ((l * 7 + o * 13 + i * 29) % 41 - 20.5) / 64 end
    layers[l][o] = {weights = weights, bias = o / 128}
  end
end
freeze(layers)
local function predict(input)
  for _, layer in ipairs(layers) do
    local output = {}
    for o, unit in ipairs(layer) do
      local sum = unit.bias
      for i, weight in ipairs(unit.weights) do sum = sum + weight * input[i] end
      output[o] = sum > 0 and sum or 0
    end
    input = output
  end
  return input[1] + input[24]
end
local total = 0
for n = 1, 150000 do
  local input = {}
  for i = 1, 24 do input[i] = (n * i % 17 + 0.5) / 16 end
  total = total + predict(input)
end
print(("%.3f"):format(total))
