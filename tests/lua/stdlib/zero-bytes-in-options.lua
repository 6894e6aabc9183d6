-- As in lua5.1, an option ends at a zero byte.
local expect = require "outcomes"

assert(collectgarbage("count\0more") > 0)
expect.failure("bad argument #1 to 'collectgarbage' (invalid option 'x')",
               function() collectgarbage("x\0y") end)
assert(debug.getinfo(print, "S\0x").what == "C")

debug.sethook(function() end, "r\0l")
local _, letters = debug.gethook()
debug.sethook()
assert(letters == "r")

local strong = setmetatable({}, {__mode = "\0k"})
strong[{}] = "kept"
collectgarbage()
assert(select(2, next(strong)) == "kept")
