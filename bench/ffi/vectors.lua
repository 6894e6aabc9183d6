-- Arithmetic by metamethods, each of which makes a struct.
local ffi = require "ffi"
local vector
vector = ffi.metatype("struct { double x, y, z; }", {
  __add = function(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end,
  __mul = function(a, k) return vector(a.x * k, a.y * k, a.z * k) end,
  __index = {dot = function(a, b) return a.x * b.x + a.y * b.y + a.z * b.z end}})

local position, velocity, total = vector(1, 0, 0), vector(0, 1, 0.5), 0
for _ = 1, 100000000 do
  velocity = velocity + position * -0.001
  position = position + velocity * 0.001
  total = total + position:dot(velocity)
end
print(("%.3f %.3f"):format(position.x, total))
