-- Chains of iterators, each a closure over the one before. The input picks the links of each chain.
local seed = 11
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local function range(count)
  local i = 0
  return function() if i < count then i = i + 1 return i end end
end

local maps = {
  function(v) return v + 1 end, function(v) return v * 3 % 50 end, function(v) return 60 - v end,
}
local tests = { function(v) return v % 2 == 0 end, function(v) return v > 5 end }

local links = {
  function(source)
    local map = maps[random(#maps)]
    return function() local v = source() if v then return map(v) end end
  end,
  function(source)
    local test = tests[random(#tests)]
    return function()
      local v = source()
      while v and not test(v) do v = source() end
      return v
    end
  end,
  function(source)
    local left = 10 + random(30)
    return function() if left > 0 then left = left - 1 return source() end end
  end,
  function(source)
    local sum = 0
    return function() local v = source() if v then sum = (sum + v) % 53 return sum end end
  end,
  function(source)
    local other = range(25)
    return function() local a, b = source(), other() if a and b then return a + b end end
  end,
  function(source)
    local rest = range(5)
    return function() return source() or rest() end
  end,
}

local total = 0
for _ = 1, 200000 do
  local source = range(20 + random(20))
  for _ = 1, 1 + random(4) do source = links[random(#links)](source) end
  for v in source do total = total + v end
end
print(total)
