-- @{...} is an expression wherever a constructor is one.
local function same(...) return ... end
local object = {method = function(_, value) return value end}

assert(type(@{}) == "tstate" and @{1, 2} == @{same(1, 2)} and @{1, 2} ~= @{2, 1})
assert(same@{x = 1, 2} == table.snapshot{2, x = 1} and object:method@{3} == @{3})
assert((@{inner = @{5}}).inner[1] == 5)

local value = 1
value = @{value}
assert(value[1] == 1)

local _, message = loadstring("x = @ {}", "=s")
assert(message == "s:1: unexpected symbol near '@'", message)
