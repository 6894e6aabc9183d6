-- A loop in C calls a small Lua function. The argument is the compiled crossing.c.
local fold = assert(package.loadlib(..., "luaopen_crossing"))().fold

print(fold(function(total, i) return total + i % 7 end, 15000000))
