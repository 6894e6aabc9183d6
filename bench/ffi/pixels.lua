-- Blurs an image whose pixels are structs of bytes.
local ffi = require "ffi"
local shift = require("bit").rshift
local size = 512 * 512
local image = ffi.new("struct { uint8_t r, g, b, a; }[?]", size)
for i = 0, size - 1 do image[i].r, image[i].g, image[i].b = i % 251, i % 241, i % 239 end

for _ = 1, 500 do
  for i = 1, size - 2 do
    local left, pixel, right = image[i - 1], image[i], image[i + 1]
    pixel.r = shift(left.r + 2 * pixel.r + right.r + 2, 2)
    pixel.g = shift(left.g + 2 * pixel.g + right.g + 2, 2)
    pixel.b = shift(left.b + 2 * pixel.b + right.b + 2, 2)
  end
end
print(image[1000].r, image[2000].g, image[3000].b)
