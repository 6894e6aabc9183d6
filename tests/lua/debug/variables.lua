-- Locals, temporaries and upvalues.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function names()
  local found = {}
  repeat
    local name = debug.getlocal(2, #found + 1)
    found[#found + 1] = name
  until not name
  return table.concat(found, ",")
end

local function scopes(a, ...)
  do local gone end
  for i = 1, 1 do
    for k in pairs{1} do
      local seen = names()
      return seen
    end
  end
end
results(scopes())("a,arg,(for index),(for limit),(for step),i,"
  .. "(for generator),(for state),(for control),k")

local function rewritten(plain, captured)
  local function read() return captured end
  results(debug.setlocal(1, 1, "p"), debug.setlocal(1, 2, "c"), debug.setlocal(1, 99, 0))(
    "plain", "captured", nil)
  return plain, captured, read(), debug.getlocal(1, 2)
end
results(rewritten(1, 2))("p", "c", "c", "captured", "c")
results(debug.getlocal(1, 0))(nil)
failure("bad argument #1 to '?' (level out of range)", debug.getlocal, 99, 1)
failure("bad argument #3 to '?' (value expected)", debug.setlocal, 1, 1)

local function double_operand(number)
  local name, value = debug.getlocal(2, number)
  results(name, debug.getlocal(2, number + 1))("(*temporary)", nil)
  debug.setlocal(2, number, value * 2)
  return 1
end
results((function(x) return x * 10 + double_operand(2) end)(3))(61)
results((function(x, ...) return x * 10 + double_operand(3) end)(4, "extra"))(81)
results(debug.getlocal(0, 2))("(*temporary)", 2)
results(debug.getlocal(0, 3))(nil)

local thread = coroutine.create(function(x) coroutine.yield() return x end)
coroutine.resume(thread, "old")
results(debug.getlocal(thread, 1, 1))("x", "old")
results(debug.setlocal(thread, 1, 1, "new"), coroutine.resume(thread))("x", true, "new")

-- An upvalue that the source never assigns is shared all the same.
local first, second = 1, 2
local function sum() return second + first end
local function twin() return first end
results(debug.getupvalue(sum, 1))("second", 2)
results(debug.setupvalue(sum, 2, 10), sum(), twin(), first)("first", 12, 10, 10)
results(debug.getupvalue(sum, 3))()
results(debug.setupvalue(sum, 0, 1))()
results(debug.getupvalue(pairs, 1))()
failure("bad argument #2 to '?' (number expected, got no value)", debug.getupvalue)
failure("bad argument #3 to '?' (value expected)", debug.setupvalue)

local guarded = setmetatable({}, {__metatable = "hidden"})
results(debug.getmetatable(guarded).__metatable, debug.setmetatable(guarded, nil))("hidden", true)
debug.setmetatable(nil, {__index = function(_, key) return key end})
debug.setmetatable(0, {__index = math, __call = function(n, m) return n * m end})
results((nil).name, (2.5):floor(), (3)(4))("name", 2, 12)
debug.setmetatable(nil, nil)
debug.setmetatable(0, nil)
results(debug.getregistry()._LOADED, debug.getfenv(1))(package.loaded, nil)
