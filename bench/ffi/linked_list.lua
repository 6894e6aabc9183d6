-- Follows pointers.
local ffi = require "ffi"
ffi.cdef "typedef struct node { struct node *next; int32_t value; } node;"
local count = 5000
local nodes = ffi.new("node[?]", count)
for i = 0, count - 1 do
  nodes[i].value = i % 13
  if i < count - 1 then nodes[i * 7 % count].next = nodes + (i + 1) * 7 % count end
end

local sum = 0
for _ = 1, 40000 do
  local node = nodes + 0
  while node ~= nil do
    sum = sum + node.value
    node = node.next
  end
end
print(sum, nodes[0].value)
