-- goto and labels, as in LuaJIT.
local odd = {}
for i = 1, 6 do
  if i % 2 == 0 then goto continue end
  local text = "n" .. i
  odd[#odd + 1] = text
  ::continue::
end
assert(table.concat(odd) == "n1n3n5")

local found
for i = 1, 5 do
  for j = 1, 5 do
    if i * j == 12 then found = i .. j; goto done end
  end
end
::done::
assert(found == "34")

do -- Each pass has its own locals, and those without a value start as nil.
  local getters, n = {}, 0
  ::again::
  local unset
  assert(unset == nil)
  unset, n = true, n + 1
  local square = n * n
  getters[n] = function() return square end
  if n < 3 then goto again end
  assert(getters[1]() == 1 and getters[2]() == 4 and getters[3]() == 9)
end

do -- A loop that is entered in its middle.
  local trail = ""
  goto middle
  ::top:: trail = trail .. "t"
  ::middle:: trail = trail .. "m"
  if #trail == 3 then goto middle end
  if #trail < 6 then goto top end
  assert(trail == "mtmmtm", trail)
end

do -- The innermost label wins, even when it comes later.
  local visits = 0
  ::same:: visits = visits + 1
  do goto same; visits = 100; ::same:: end
  assert(visits == 1)
end

do
  local n, sum = 0, 0
  while n < 300 do
    n = n + 1
    if n % 3 ~= 0 then goto skip end
    sum = sum + n
    ::skip:: ::also::
  end
  assert(sum == 15150)
end

do -- goto is still a name.
  local goto = {goto = function() return 1 end}
  goto.goto()
  goto = goto:goto() + 1
  assert(goto == 2)
end

local function rejects(source, expected)
  local chunk, message = loadstring(source, "=s")
  assert(chunk == nil and message == "s:" .. expected, message)
end

rejects("\ngoto x\n", "2: undefined label 'x'")
rejects("goto x; do ::x:: end", "1: undefined label 'x'")
rejects("::x:: function f() goto x end", "1: undefined label 'x'")
rejects("::x::\n::x::", "2: duplicate label 'x'")
rejects("goto x; local a; ::x:: f(a)", "1: <goto x> jumps into the scope of local 'a'")
rejects("do local a; goto x end local b; ::x:: f()",
  "1: <goto x> jumps into the scope of local 'b'")
rejects("repeat goto x; local a; ::x:: until a", "1: <goto x> jumps into the scope of local 'a'")
rejects("::x y", "1: '::' expected near 'y'")
