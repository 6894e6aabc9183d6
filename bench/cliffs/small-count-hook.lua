-- A scheduler looks in every fifty instructions.
local visits = 0
debug.sethook(function() visits = visits + 1 end, "", 50)
local sum = 0
for i = 1, 8000000 do sum = sum + i % 2 * 3 + i % 5 end
debug.sethook()
print(sum, visits > 0)
