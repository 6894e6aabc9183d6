-- A logger asks for the line of its caller, whose own caller is a long function.
local lines = { "local work = ... local a = 0" }
for i = 1, 5000 do lines[#lines + 1] = ("if a > %d then a = a + g%d end"):format(i, i) end
lines[#lines + 1] = "for _ = 1, 500000 do a = a - work() end return a"
local function log() return debug.getinfo(2, "l").currentline end
print(assert(loadstring(table.concat(lines, "\n")))(function() return (log()) end))
