-- A frozen configuration is replaced every few milliseconds, in a global, an upvalue and a field.
local freeze = ujit and ujit.immutable or function(t) return t end

local function load_config(version)
  return freeze {
    limits = { low = version % 10, high = 50 + version % 40 },
    weights = { 1 + version % 3, 2, 0.5 },
    strict = version % 2 == 0,
  }
end

local current
local service = {}

local function handle(value)
  if value < current.limits.low then return 0 end
  if value > CONFIG.limits.high then return CONFIG.strict and -1 or 1 end
  local total = 0
  for _, weight in ipairs(service.config.weights) do total = total + weight * value end
  return total
end

local sum = 0
for version = 1, 500 do
  current = load_config(version)
  CONFIG, service.config = current, current
  for i = 1, 100000 do sum = sum + handle(i % 100) end
end
print(string.format("%.1f", sum))
