-- native only
-- Single calls that need little memory, and would take minutes or hours.
local run = require("frostlua.sandbox").run

local function stops(source, env)
  local start = os.clock()
  local ok, message = run(source, {max_time = 0.05, env = env})
  assert(not ok and message == "time limit exceeded", source .. ": " .. tostring(message))
  assert(os.clock() - start < 3, source .. ": stopped late")
end

local function list_of(value, count)
  local list = {}
  for i = 1, count do list[i] = value end
  return list
end

-- Lazy copies, which all share one large array.
local large, copies = list_of(true, 2e5), {}
for i = 1, 5e4 do copies[i] = table.clone(large) end
stops("ujit.immutable(copies)", {copies = copies})
stops("table.frozencopy(copies)", {copies = copies})
stops("return table.valuemap()[copies]", {copies = copies})
assert(not table.isfrozen(copies) and not table.isfrozen(copies[1]))

-- Equal strings that are not the same object are read once, so these calls end instead.
local one, other = ("x"):rep(8e6), ("x"):rep(8e6)
local env = {ones = list_of(one, 1e5), others = list_of(other, 1e5), one = one}
assert(select(2, run([[
  local map, t = table.valuemap(), {}
  map[ones], t[one] = 1, t
  return table.snapshot(ones) == table.snapshot(others) and map[others] == 1 and
    ujit.table.rindex(t, unpack(others, 1, 7000)) == t and ujit.table.toset(others)[one]
]], {max_time = 60, env = env})) == true)

-- Thousands of arguments that are one long numeral.
env = {numerals = list_of((" "):rep(8e6) .. "1", 7000)}
stops("math.max(unpack(numerals))", env)
stops("bit.bor(unpack(numerals))", env)
stops("string.char(unpack(numerals))", env)
stops("('%d'):rep(7000):format(unpack(numerals))", env)

stops([[
  local function nest(depth)
    if depth == 0 then error(message) end
    coroutine.wrap(nest)(depth - 1)
  end
  nest(10000)
]], {message = one})

-- Each global is first looked for among 30,000 locals.
local names = {}
for i = 1, 199 do names[i] = "v" .. i end
local scope = "local " .. table.concat(names, ",") .. " local function f() "
stops("loadstring(text)", {text = scope:rep(150) .. ("x=x "):rep(2e5) .. ("end "):rep(150)})
