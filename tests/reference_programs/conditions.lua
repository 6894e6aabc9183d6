-- `and`, `or` and `not` in every kind of place, between locals that must not change.
local OPERANDS = {"a", "b", "not a", "a == b", "nil", "0", "pair(b)"}
local PLACES = {"a = %s", "b, a = %s", "local c = %s; b = c", "b = #{%s}", "b = select('#', %s)",
  "if %s then b = 'yes' end", "a = not (%s)", "a = ({k = %s}).k"}
local TEMPLATE = [[
local function pair(x) return x, "spare" end
return function(a, b)
  local unset
  local kept = "kept"
  %s
  return tostring(a) .. tostring(b) .. tostring(unset) .. kept
end]]
for _, form in ipairs{"%s and %s or %s", "%s or %s and %s", "(%s or %s) and %s"} do
  for _, x in ipairs(OPERANDS) do for _, y in ipairs(OPERANDS) do for _, z in ipairs(OPERANDS) do
    for _, place in ipairs(PLACES) do
      local statement = place:format(form:format(x, y, z))
      local f = loadstring(TEMPLATE:format(statement))()
      print(statement, f(), f(1), f(false, 2), f(3, 3))
    end
  end end end
end
