-- 1,500 handlers, each with a small loop, are all about equally warm.
local handlers = {}
for h = 1, 1500 do
  handlers[h] = assert(loadstring(([[return function(items)
    local sum = 0
    for _, item in ipairs(items) do
      if item.size %% %d == 0 then sum = sum + item.size elseif item.kind == "k%d" then sum = sum - 1 else sum = sum + #item.kind end
    end
    return sum end]]):format(h % 5 + 2, h % 4)))()
end
local items = {}
for i = 1, 20 do items[i] = {size = i * 7, kind = "k" .. i % 4} end
local total = 0
for request = 1, 500000 do total = total + handlers[request * 7 % 1500 + 1](items) end
print(total)
