-- native only
-- A first call compiles its function, also from machine code or while a trace is being recorded.
local parts = {"local list, total = {}, 0"}
for i = 1, 300 do
  parts[#parts + 1] = ("list[%d] = function(a, b) total = total + 1 return (function() return a * %d + b end)() end"):format(i, i)
end
parts[#parts + 1] = "return list, function() return total end"
local dump = string.dump(assert(loadstring(table.concat(parts, "\n"))))

-- The loop meets a new function at each of its first trips, at every 7th, and at every 300th.
for _, period in ipairs {1, 7, 300} do
  for _ = 1, 3000 / period / 100 + 1 do
    local list, total = assert(loadstring(dump))()
    local run = loadstring [[
      local list, period, idle = ...
      for i = 0, 1000 * period - 1 do
        local number = math.floor(i / period) - 699
        if number < 1 then idle(i, 1) else assert(list[number](i, 1) == i * number + 1) end
      end]]
    run(list, period, function() end)
    assert(total() == 300 * period)
  end
end

for i = 1, 3000 do
  local list = assert(loadstring(dump))()
  assert(list[5](i, 2) == 5 * i + 2)
end
