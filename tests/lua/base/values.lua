-- The base functions on values, lists and metatables.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local thread = coroutine.create(function() end)
results(type(nil), type(false), type(0), type(""), type({}), type(print), type(io.stdin),
  type(thread))("nil", "boolean", "number", "string", "table", "function", "userdata", "thread")
failure("bad argument #1 to '?' (value expected)", type)

results(tostring(nil), tostring(true), tostring(1e15), tostring(2 ^ 53), tostring(-1 / 0))(
  "nil", "true", "1e+15", "9.007199254741e+15", "-inf")
for _, value in ipairs{{}, print, thread, newproxy()} do
  local text = tostring(value)
  assert(text:find("^" .. type(value) .. ": 0x%x+$"), text)
  collectgarbage()
  assert(tostring(value) == text and tostring({}) ~= text)
end
results(tostring(setmetatable({}, {__tostring = function() return 7, 8 end})))(7)

results(select("#"), select("#", nil, nil))(0, 2)
results(select(2, "a", nil, "c"))(nil, "c")
results(select(-1, "a", "b"))("b")
results(select("2", "a", "b"))("b")
results(select(3, "a", "b"))()
results(select(1e9, "a"))()
failure("bad argument #1 to '?' (index out of range)", select, 0, "a")
failure("bad argument #1 to '?' (index out of range)", select, -2, "a")

results(unpack({1, 2, 3}, 2))(2, 3)
results(unpack({[-1] = "m", [0] = "z"}, -1, 1))("m", "z", nil)
results(unpack({1, 2}, 2, 1))()
results(unpack({1, 2}, nil, 1))(1)
results(unpack({[2 ^ 31 - 1] = "top"}, 2 ^ 31 - 1, 2 ^ 31 - 1))("top")

local function refuse() error("a metamethod ran") end
local strict = {__index = refuse, __newindex = refuse, __eq = refuse, __len = refuse}
local one, other = setmetatable({}, strict), setmetatable({}, strict)
results(rawget(one, 1), rawequal(one, other), rawequal(one, one), #one)(nil, false, true, 0)
assert(rawequal(rawset(one, 1, "v"), one))
results(unpack(one, 1, 2))("v", nil)
results(rawequal(1, 1.0), rawequal("a" .. 1, "a1"), rawequal(1, "1"), rawequal(0 / 0, 0 / 0))(
  true, true, false, false)
failure("table index is nil", rawset, {}, nil, 1)
failure("table index is NaN", rawset, {}, 0 / 0, 1)
failure("bad argument #3 to '?' (value expected)", rawset, {}, 1)

results(getmetatable(one), getmetatable(1), getmetatable("").__index)(strict, nil, string)
results(getmetatable(setmetatable(other, nil)))(nil)
local guarded = setmetatable({}, {__metatable = false})
results(getmetatable(guarded))(false)
failure("cannot change a protected metatable", setmetatable, guarded, nil)
failure("bad argument #2 to '?' (nil or table expected)", setmetatable, {})
failure("bad argument #1 to '?' (table expected, got string)", setmetatable, "", {})

local step, list, start = ipairs{"a", false, nil, "d"}
results(step(list, start))(1, "a")
results(step(list, 1))(2, false)
results(step(list, 2))()
results(next({}))(nil)
results(next({k = "v"}))("k", "v")
failure("invalid key to 'next'", next, {}, "absent")
failure("bad argument #1 to '?' (table expected, got nil)", pairs, nil)
failure("bad argument #1 to '?' (table expected, got no value)", ipairs)
