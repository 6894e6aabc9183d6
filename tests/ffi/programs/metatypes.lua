local ffi = require "ffi"
ffi.cdef [[
  typedef struct { double x, y; } point_t;
  typedef struct { int id; } handle_t;
]]
local point
point = ffi.metatype("point_t", {
  __add = function(a, b) return point(a.x + b.x, a.y + b.y) end,
  __unm = function(a) return point(-a.x, -a.y) end,
  __eq = function(a, b) return ffi.istype(point, a) and ffi.istype(point, b) and a.x == b.x end,
  __lt = function(a, b) return a.x < b.x end,
  __len = function() return 2 end,
  __concat = function(a, b) return tostring(a) .. tostring(b) end,
  __call = function(a, k) return coroutine.yield(a.x * k) end,
  __tostring = function(a) return ("(%g, %g)"):format(a.x, a.y) end,
  __ipairs = function(a) return ipairs {a.x, a.y} end,
  __newindex = function(a, key, value) a.x, a.y = #key, value end,
  __index = {norm = function(a) return a.x * a.x + a.y * a.y end}})

local total, points = point(), ffi.new("point_t[3]", {{1, 2}})
for i = 1, ROUNDS do total = total + -point(i, 1) + points[i % 3] end
print(total, #total, total:norm(), (points + 1):norm(), total == nil, point(1) == point(1, 2), total < point())
total.other = 4
print(total .. "!", 1 .. total, (pcall(ffi.metatype, "point_t", {})))
for i, value in ipairs(total) do print(i, value) end
local resume = coroutine.wrap(function() return total(3) + 1 end)
print(resume(), resume(10))

local closed = {}
local handle = ffi.metatype("handle_t", {
  __new = function(ctype, id) return ffi.new(ctype, id * 10) end,
  __gc = function(h) closed[#closed + 1] = h.id end})
local function make()
  handle(1)
  ffi.gc(handle(2), nil)
  ffi.gc(handle(3), function(h) closed[#closed + 1] = -h.id end)
end
make()
collectgarbage()
collectgarbage()
table.sort(closed)
print(table.concat(closed, " "))
kept = ffi.gc(ffi.new("int[1]", 5), function(array) print("at exit", array[0]) end)
