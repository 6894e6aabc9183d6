-- Each execution of a declaration makes a new variable, which its closures share.
local function results(functions)
  local values = {}
  for i, f in ipairs(functions) do values[i] = tostring((f())) end
  return table.concat(values, " ")
end

local made = {}
for i = 1, 3 do made[#made + 1] = function() i = i + 10; return i end end
assert(results(made) == "11 12 13" and results(made) == "21 22 23")

made = {}
for key, value in ipairs{"a", "b", "c"} do
  made[key] = function() return key .. value end
  if key == 2 then break end
end
assert(results(made) == "1a 2b")

made = {}
while #made < 3 do
  local unset
  made[#made + 1] = function() return unset end
  if #made == 2 then unset = "set" end
end
assert(results(made) == "nil set nil")

made = {}
repeat
  local count = #made + 1
  made[count] = function() return count end
until (function() return count == 3 end)()
assert(results(made) == "1 2 3")

made = {}
for i = 1, 2 do
  local function countdown(n) if n == 0 then return i end return countdown(n - 1) end
  made[i] = function() return countdown(3) end
end
assert(results(made) == "1 2")

local function account(balance)
  return function(amount) balance = balance + amount end,
    function() return (function() return balance end)() end
end
local deposit, read = account(5)
local _, read_other = account(7)
deposit(10)
assert(read() == 15 and read_other() == 7)

do -- A variable's scope starts after its declaration.
  local x = 1
  local get_outer = function() return x end
  local x = x + 1
  local get_inner = function() return x end
  x = x * 10
  assert(get_outer() == 1 and get_inner() == 20)
  local not_yet = function() return not_yet end
  assert(not_yet() == nil)
end

local function reuses_registers()
  do local a, b = 1, 2; made = function() return a, b end end
  local c, d
  return c, d
end
assert(reuses_registers() == nil and select(2, reuses_registers()) == nil)

local passes = 0
for i = 1, 3 do passes = passes + 1; i = 100 end
assert(passes == 3)

do -- Upvalues are numbered by first use, also when an inner function makes it.
  local a, b, c = 1, 2, 3
  local function f() c = (function() return a end)() + b end
  assert(debug.getupvalue(f, 1) .. debug.getupvalue(f, 2) .. debug.getupvalue(f, 3) == "cab")
end
