-- The inner functions of a dump are compiled when they are needed. Nothing shows the difference.
local source = [==[
local M, count, unused = {}, 0, nil
local function fact(n) return n <= 1 and 1 or n * fact(n - 1) end
function M.plain(a, b) -- a comment
  return a + b, fact(4)
end
function M
:method(a, ...)
  local text = [[
long]]
  return self, a, text, select("#", ...)
end
function M.counter(step) return function() return function() count = count + step return count end end end
function M.old_varargs(...) return arg.n, (function() return arg[1] end)() end
function M.shadows(count) local fact = count return (function() return fact, unused, later end)() end
function M.fails() local t
  return t.field end
function M.tail(n) if n == 0 then return "done" end return M.other_tail(n - 1) end
function M.other_tail(n) return M.tail(n) end
function M.yields(a) return coroutine.yield(a) + 1 end
function M.greater(a, b) return a > b end
function M.pure(a) return function() return a end end
function M.global() return function() return print end end
M.meta = setmetatable({}, {__index = function(_, key) return key end, __call = function(_, a) return a end})
local later = 1
return M]==]
local original = assert(loadstring(source, "=module"))
local dump = string.dump(original)
local function fresh() return assert(loadstring(dump))() end

local function shown(...)
  local texts = {}
  for i = 1, select("#", ...) do texts[i] = tostring((select(i, ...))) end
  return table.concat(texts, " ")
end

local function described(f)
  local info, lines = debug.getinfo(f, "SLu"), {}
  for line in pairs(info.activelines) do lines[#lines + 1] = line end
  table.sort(lines)
  return shown(info.source, info.linedefined, info.lastlinedefined, info.nups, unpack(lines))
end

-- Each is the first use of a function.
for number, use in ipairs {
  function(M) return M.plain(1, 2, 3) end,
  function(M) return M.method("self", 1, nil, nil) end,
  function(M) local first, second = M.counter(1)(), M.counter(10)() return first(), second(), first() end,
  function(M) return M.old_varargs("a", "b") end,
  function(M) return M.shadows(5) end,
  function(M) return pcall(M.fails) end,
  function(M) return M.tail(50) end,
  function(M) local resume = coroutine.wrap(M.yields) return resume(1), resume(5) end,
  function(M) local list = {1, 3, 2} table.sort(list, M.greater) return unpack(list) end,
  function(M) return M.meta.key, M.meta(4) end,
  function(M) return described(M.method), described(M.counter), described(M.counter(1)) end,
  function(M) return debug.getupvalue(M.counter, 1) end,
  function(M) debug.setupvalue(M.counter, 1, 100) return M.counter(1)()() end,
  function(M) return ujit.usesfenv(M.pure), ujit.usesfenv(M.global) end,
  function(M) return setfenv(M.global, {print = "other"})()() end,
  function(M) return string.dump(M.counter), loadstring(string.dump(M.pure))(7)() end,
  function(M) return ujit.seal(M.greater)(2, 1) end,
  function(M)
    local lines = {}
    debug.sethook(function(_, line)
      if debug.getinfo(2, "S").source == "=module" then lines[#lines + 1] = line end
    end, "l")
    M.method()
    debug.sethook()
    return unpack(lines)
  end,
} do
  local expected, actual = shown(use(original())), shown(use(fresh()))
  assert(actual == expected, number .. ": " .. actual)
end
assert(string.dump(assert(loadstring(dump))) == dump)
assert(dump:sub(1, 4) == "\27Lua")
