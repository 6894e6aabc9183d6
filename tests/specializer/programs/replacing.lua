-- What a residual takes for constant changes in the middle of its walk.
local rules = freeze { { n = 1 }, { n = 2 }, { n = 3 }, { n = 4 } }
local function scenario(make)
  local run, change = make()
  local function quiet() end
  warm(run, quiet)
  local calls = 0
  print(run(function() calls = calls + 1 if calls == 2 then change() end end))
  warm(run, quiet)
  print(run(quiet))
end

scenario(function()
  function weight(rule) return rule.n end
  return function(probe)
    local sum = 0
    for _, rule in ipairs(rules) do probe() sum = sum + weight(rule) end
    return sum
  end, function() function weight(rule) return rule.n * 10 end end
end)
scenario(function()
  local factor = 2
  return function(probe)
    local sum = 0
    local proxy = setmetatable({}, { __index = probe, __lt = probe })
    for _, rule in ipairs(rules) do sum = sum + (proxy.absent or rule.n * factor) end
    return sum
  end, function() factor = 3 end
end)
scenario(function()
  local factor = 2
  return function(probe)
    local sum, class = 0, { __lt = probe }
    local a, b = setmetatable({}, class), setmetatable({}, class)
    for _, rule in ipairs(rules) do if not (a < b) then sum = sum + rule.n * factor end end
    return sum
  end, function() factor = 3 end
end)
scenario(function()
  local factor = 2
  return function(probe)
    local sum = 0
    for _, rule in ipairs(rules) do
      for _ in probe do end
      sum = sum + rule.n * factor
    end
    return sum
  end, function() factor = 3 end
end)
scenario(function()
  bonus = 1
  local function value(rule) return rule.n + bonus end
  return function(probe)
    local sum = 0
    for _, rule in ipairs(rules) do probe() sum = sum + value(rule) end
    return sum
  end, function() setfenv(value, { bonus = 100 }) end
end)
scenario(function()
  local holder = { count = 0, weigh = function(rule) return rule.n end }
  return function(probe)
    local sum = 0
    for _, rule in ipairs(rules) do probe() sum = sum + holder.weigh(rule) end
    return sum
  end, function() holder.weigh = function() return 7 end end
end)
scenario(function()
  local text = ("abc"):rep(2)
  return function(probe)
    local all = ""
    for _, rule in ipairs(rules) do probe() all = all .. text:sub(rule.n, rule.n):upper() end
    return all
  end, function() string.upper = string.byte end
end)

local scale = 1
local function rescaled(x)
  local sum = 0
  for _, rule in ipairs(rules) do
    if x == rule.n then scale = 5 end
    sum = sum + rule.n * scale
  end
  return sum
end
warm(rescaled, 0)
print(rescaled(2), rescaled(0))
