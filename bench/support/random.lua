-- A generator that gives the same numbers on every Lua, which math.random does not.
return function(seed)
  return function(limit)
    seed = seed * 16807 % 2147483647
    return seed % limit + 1
  end
end
