-- Moves an array of structs, and reads and writes their fields.
local ffi = require "ffi"
ffi.cdef "typedef struct { double x, y, vx, vy; float mass; int32_t bounces; } particle;"
local count = 10000
local particles = ffi.new("particle[?]", count)
for i = 0, count - 1 do particles[i] = {i % 100, i % 37, i % 5 - 2, i % 3 - 1, 1 + i % 4} end

for _ = 1, 10000 do
  for i = 0, count - 1 do
    local p = particles[i]
    p.vy = p.vy - 0.01 * p.mass
    p.x, p.y = p.x + p.vx, p.y + p.vy
    if p.y < 0 then p.y, p.vy, p.bounces = 0, -0.9 * p.vy + 1, p.bounces + 1 end
  end
end
local bounces = 0
for i = 0, count - 1 do bounces = bounces + particles[i].bounces end
print(bounces, particles[count - 1].x)
