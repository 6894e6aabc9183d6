-- Pipelines of generators in coroutines. The input picks the stages of each pipeline.
local seed = 7
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local wrap, yield = coroutine.wrap, coroutine.yield
local function numbers(count, step)
  return wrap(function() for i = 1, count do yield(i * step % 97) end end)
end

local stages = {
  function(source) return wrap(function() for v in source do yield(v + 3) end end) end,
  function(source) return wrap(function() for v in source do yield(v * 2 % 101) end end) end,
  function(source)
    return wrap(function() for v in source do if v % 3 ~= 0 then yield(v) end end end)
  end,
  function(source)
    return wrap(function() for v in source do yield(v) if v > 80 then yield(1) end end end)
  end,
  function(source)
    return wrap(function()
      local sum = 0
      for v in source do sum = (sum + v) % 89 yield(sum) end
    end)
  end,
  function(source)
    return wrap(function()
      local last
      for v in source do if v ~= last then yield(v) end last = v end
    end)
  end,
}

local total = 0
for _ = 1, 40000 do
  local source = numbers(20 + random(20), random(50))
  for _ = 1, 1 + random(4) do source = stages[random(#stages)](source) end
  for v in source do total = total + v end
end
print(total)
