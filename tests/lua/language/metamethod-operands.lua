-- Metamethods get their operands in the order of the source, whichever of them are constants.
local seen
local meta = {}
local function name(value) return type(value) == "table" and rawget(value, "name") or value end
for _, event in ipairs{"add", "sub", "mul", "div", "mod", "pow", "concat", "lt", "le", "eq"} do
  meta["__" .. event] = function(left, right)
    seen = event .. "(" .. name(left) .. "," .. name(right) .. ")"
    return seen
  end
end
function meta.__unm(operand) return "unm(" .. name(operand) .. ")" end
function meta.__index(_, key) return "index(" .. tostring(key) .. ")" end
function meta.__call(self, ...) return name(self), ... end
local a, b = setmetatable({name = "a"}, meta), setmetatable({name = "b"}, meta)

assert(a + 1 == "add(a,1)" and 1 - a == "sub(1,a)" and a * b == "mul(a,b)")
assert("x" / a == "div(x,a)" and a % "2" == "mod(a,2)" and 2 ^ a == "pow(2,a)" and -a == "unm(a)")
assert(a .. "x" .. "y" == "concat(a,xy)" and "x" .. "y" .. a == "xconcat(y,a)")
assert(a .. b .. 1 == "concat(a,concat(b,1))" and (a .. 1) .. b == "concat(concat(a,1),b)")

assert((a < b) == true and seen == "lt(a,b)")
assert((a > b) == true and seen == "lt(b,a)")
assert((a <= b) == true and seen == "le(a,b)")
assert((a >= b) == true and seen == "le(b,a)")
assert((a ~= b) == false and seen == "eq(a,b)")
meta.__le = nil
assert((a <= b) == false and seen == "lt(b,a)")

assert(a.key == "index(key)" and a[1] == "index(1)" and a[nil] == "index(nil)")
assert(a[false] == "index(false)" and select(2, a"text") == "text" and a{} == "a")
