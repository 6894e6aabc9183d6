-- `debug.setlocal` cannot break the loops and constructors that are under way.
local expect = require "outcomes"

local function spoil(number) debug.setlocal(2, number, true) return "item" end

expect.failure("'for' limit must be a number", function() for _ = 1, 2 do spoil(2) end end)

local visits = 0
for number = 1, 3 do
  (function() for _ in pairs{1, 2} do visits = visits + 1; spoil(number) end end)()
end
assert(visits == 6)

local build = assert(loadstring("local spoil = ... return {" .. ("spoil(3), "):rep(120) .. "}"))
expect.results(#build(spoil))(120)
