-- Reports over 30,000 frozen records, of which most are in the range that is asked for.
local freeze = ujit and ujit.immutable or function(t) return t end
local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local r = {} for i = 1, 30000 do r[i] = {g = "g" .. random(20), v = random(100), d = random(365)} end
freeze(r)
local function report(a, b) local t = {} for _, e in ipairs(r) do if e.d >= a and e.d <= b then t[e.g] = (t[e.g] or 0) + e.v end end return t.g1 or 0 end
local s = 0 for i = 1, 1500 do local a = random(100) s = s + report(a, a + 250) end print(s)
