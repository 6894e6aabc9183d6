local expect = require "outcomes"
require "yield_points"(1)

local path = expect.file_with("return coroutine.yield(1) + 1")
local loading = coroutine.wrap(function() return dofile(path) end)
expect.results(loading(), loading(5))(1, 6)
os.remove(path)

-- After a yield, an error still names its place, and a handler still sees the whole stack.
local traced = coroutine.wrap(assert(loadstring([[
local proxy = setmetatable({}, {__index = function() coroutine.yield() error("m", 2) end})
return xpcall(function() return proxy.x end, debug.traceback)]], "=t")))
traced()
expect.results(traced())(false, table.concat({"t:2: m\nstack traceback:",
  "[C]: in function 'error'", "t:1: in function <t:1>", "t:2: in function <t:2>",
  "[C]: in function 'xpcall'", "t:2: in main chunk"}, "\n\t"))
