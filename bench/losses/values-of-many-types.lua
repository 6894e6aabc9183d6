-- A row's cells are integers, floats, strings, booleans or missing, in every combination.
local seed = 3
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local function cell() return ({random(100), random(100) / 8, "s" .. random(9), random(2) == 1})[random(5)] end
local rows = {}
for i = 1, 5000 do rows[i] = {a = cell(), b = cell(), c = cell(), d = cell(), e = cell(), f = cell(), g = cell(), h = cell()} end
local function width(v)
  if type(v) == "number" then return v > 50 and 3 or 2 elseif type(v) == "string" then return #v end
  return v and 4 or v == false and 5 or 0
end
local sum = 0
for pass = 1, 200 do
  for _, r in ipairs(rows) do
    local a, b, c, d, e, f, g, h = r.a, r.b, r.c, r.d, r.e, r.f, r.g, r.h
    sum = sum + width(a) + width(b) + width(c) + width(d) + width(e) + width(f) + width(g) + width(h)
  end
end
print(sum)
