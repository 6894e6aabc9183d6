-- Yields from every place that Lua 5.1 forbids and frostlua allows.
local results = require("outcomes").results
local yield = coroutine.yield

local metatable = {}
for event in ("index newindex call add sub mul div mod pow unm concat eq lt le"):gmatch("%a+") do
  metatable["__" .. event] = function() return yield(event) end
end
function metatable.__tostring() return yield("tostring") end
local a, b = setmetatable({}, metatable), setmetatable({}, metatable)
local only_lt = {__lt = metatable.__lt}
local c, d = setmetatable({}, only_lt), setmetatable({}, only_lt)
local direct = setmetatable({}, {__index = yield, __call = yield})
local sized = newproxy(true)
getmetatable(sized).__len = function() return yield("len") end

local function iterate()
  local total = 0
  for n, extra in function() return yield("next"), 10 end do total = total + n + extra end
  return total
end

local function fail_later() error(yield("fail"), 0) end

-- Each row: a body, what it yields, the answers that it gets, and what it returns.
local CASES = {
  {function() return a.x, a[1] end, "index index", {1, 2}, {1, 2}},
  {function() return a:method(5) end, "index", {rawequal}, {false}},
  {function() local k = "k"; a.x = 1; a[k] = 2; return k end, "newindex newindex", {1, 2}, {"k"}},
  {setfenv(function() x = y; return z end, a), "index newindex index", {1, 2, 3}, {3}},
  {function() function a.f() end return 1 end, "newindex", {2}, {1}},
  {function() return a() + 1, a() end, "call call", {1, 5}, {2, 5}},
  {function() return a + 1, 1 - a, a * b end, "add sub mul", {1, 2, 3}, {1, 2, 3}},
  {function() return a / 1, a % 1, 2 ^ a, -a end, "div mod pow unm", {1, 2, 3, 4}, {1, 2, 3, 4}},
  {function() return #sized + 1 end, "len", {4}, {5}},
  {function() return "<" .. 1 .. a .. ">" .. "!" end, "concat", {"x"}, {"<1x"}},
  {function() return "<" .. a .. "-" .. b .. ">" end, "concat concat", {"x", "y"}, {"<y"}},
  {function() return a == b, a ~= b, a == b end, "eq eq eq", {1, 1, false}, {true, false, false}},
  {function() return a < b, a > b end, "lt lt", {1, false}, {true, false}},
  {function() return a <= b, not (a >= b) end, "le le", {1, false}, {true, true}},
  {function() return c <= d, c >= d end, "lt lt", {1, false}, {false, true}},
  {function() return tostring(a) end, "tostring", {"text"}, {"text"}},
  {function() return direct.x + direct() end, "table table", {1, 2}, {3}},
  {iterate, "next next next", {1, 2}, {23}},
  {iterate, "next", {}, {0}},
  {function() for n in yield, "state" do return n end end, "state", {7}, {7}},
  {function() return pcall(yield, "p") end, "p", {1}, {true, 1}},
  {function() return pcall(pcall, fail_later) end, "fail", {"m"}, {true, false, "m"}},
  {function() return pcall(function() return a.x.y end) end, "index", {{y = 1}}, {true, 1}},
  {function() return xpcall(yield, error, "x") end, "x", {1}, {true, 1}},
  {function() return xpcall(fail_later, string.upper) end, "fail", {"m"}, {false, "M"}},
  {function()
    return xpcall(function() pcall(fail_later); fail_later() end, string.upper)
  end, "fail fail", {"inner", "outer"}, {false, "OUTER"}},
}

local function drive(thread, answers, yielded, succeeded, ...)
  assert(succeeded, ...)
  if coroutine.status(thread) == "dead" then return table.concat(yielded, " "), ... end
  yielded[#yielded + 1] = type((...)) == "string" and ... or type((...))
  return drive(thread, answers, yielded, coroutine.resume(thread, answers[#yielded]))
end

return function(rounds)
  for _, case in ipairs(CASES) do
    for _ = 1, rounds do
      local thread = coroutine.create(case[1])
      results(drive(thread, case[3], {}, coroutine.resume(thread)))(case[2], unpack(case[4]))
    end
  end
end
