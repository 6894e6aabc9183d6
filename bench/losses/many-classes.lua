-- 120 classes of widgets in a tree, each with its own methods, which call those of the base class.
local Widget = {}
Widget.__index = Widget
function Widget:measure()
  local size = self:own_size()
  for _, child in ipairs(self.children) do size = size + child:measure() end
  return size
end
local classes = {}
for c = 1, 120 do
  classes[c] = assert(loadstring(([[local Base = ... local Class = setmetatable({}, Base) Class.__index = Class
    function Class:own_size() return self.width + %d + (self.pad%d or 0) end
    function Class:measure() return Base.measure(self) + 1 end
    return Class]]):format(c, c % 7)))(classes[math.floor(c / 6)] or Widget)
end
local seed = 29
local function build(depth)
  seed = seed * 48271 % 2147483647
  local widget = setmetatable({width = seed % 50, children = {}, ["pad" .. seed % 7] = 2}, classes[seed % 120 + 1])
  for i = 1, depth > 0 and 2 + seed % 3 or 0 do widget.children[i] = build(depth - 1) end
  return widget
end
local root, total = build(6), 0
for frame = 1, 1200 do total = total + root:measure() end
print(total)
