-- A binary search of 50,000 frozen address ranges.
local freeze = ujit and ujit.immutable or function(t) return t end
local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local r = {} for i = 1, 50000 do r[i] = {lo = i * 100, hi = i * 100 + 80, cc = i % 200} end
freeze(r)
local function find(ip)
  local lo, hi = 1, #r
  while lo <= hi do
    local mid = math.floor((lo + hi) / 2)
    local e = r[mid]
    if ip < e.lo then hi = mid - 1 elseif ip > e.hi then lo = mid + 1 else return e.cc end
  end
  return 0
end
local s = 0 for i = 1, 3000000 do s = s + find(random(5000000)) end print(s)
