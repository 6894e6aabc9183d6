-- A profiler counts calls.
local calls = 0
local function step(x) return x + 1 end
debug.sethook(function() calls = calls + 1 end, "c")
local sum = 0
for _ = 1, 2000000 do
  sum = step(sum)
  for j = 1, 5 do sum = sum + j % 2 end
end
debug.sethook()
print(sum, calls > 0)
