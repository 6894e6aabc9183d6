local lpeg, re = require "lpeg", require "re"
local P, R, S, V, C, Ct, Cs = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Ct, lpeg.Cs

local operations = {
  ["+"] = function(a, b) return a + b end, ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end, ["/"] = function(a, b) return a / b end,
}
local function chain(operand, operators)
  return lpeg.Cf(operand * lpeg.Cg(C(S(operators)) * operand) ^ 0,
                 function(left, operator, right) return operations[operator](left, right) end)
end
local calculator = P {
  "sum",
  sum = chain(V "product", "+-"),
  product = chain(V "factor", "*/"),
  factor = R "09" ^ 1 / tonumber + "(" * V "sum" * ")",
} * -1

local total = 0
for i = 1, 20000 do total = total + calculator:match(("(%d+1)*3-%d/4"):format(i, i)) end
print(total, calculator:match("1+"), calculator:match(("("):rep(30) .. "7" .. (")"):rep(30)))

-- Patterns are userdata with finalizers, environments and code from lua_getallocf.
local found = 0
for i = 1, 20000 do
  if (P(tostring(i)) * lpeg.Cc(i) + P(1)):match(tostring(i)) == i then found = found + 1 end
end
collectgarbage()
print(found)

print(#Cs((P "a" / "<%0>" + P "b" / { b = "" } + 1) ^ 0):match(("abc"):rep(50000)))
print(#Ct(C(1) ^ 0):match(("x"):rep(20000)))
print(lpeg.Cmt(C(R "az" ^ 1), function(_, at, word) return at, word:upper() end):match("word!"))
print(re.match("key = value", "{%a+} %s* '=' %s* {%a+}"))
print(pcall(lpeg.match, P(1) / error, "x"))
print(pcall(P, { V(1) }))
print(pcall(function() return P "a" + {} + nil end))
