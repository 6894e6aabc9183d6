-- 300 formulas, each compiled to a tree of closures.
local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local function gen(d) local k = d == 0 and random(2) or 2 + random(6)
  if k == 1 then local c = random(9) return function() return c end
  elseif k == 2 then local n = "v" .. random(5) return function(e) return e[n] end end
  local a, b = gen(d - 1), gen(random(d) - 1)
  if k == 3 then return function(e) return a(e) + b(e) end
  elseif k == 4 then return function(e) return a(e) - b(e) end
  elseif k == 5 then return function(e) return a(e) * b(e) % 101 end
  elseif k == 6 then return function(e) return math.max(a(e), b(e)) end
  elseif k == 7 then return function(e) if a(e) > 5 then return b(e) end return 0.5 end
  else return function(e) return a(e) / 2 end end end
local F = {} for i = 1, 300 do F[i] = gen(6) end
local s = 0 for i = 1, 600000 do s = s + F[random(300)]{v1 = i % 9, v2 = 2, v3 = i % 4, v4 = 1.5, v5 = 7} % 3 end print(s)
