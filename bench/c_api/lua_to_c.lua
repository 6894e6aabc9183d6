-- Calls a C function with numbers. The argument is the compiled crossing.c.
local add = assert(package.loadlib(..., "luaopen_crossing"))().add

local total = 0
for i = 1, 20000000 do total = add(total, i % 7) end
print(total)
