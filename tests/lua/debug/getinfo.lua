-- `debug.getinfo` and `debug.traceback`.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function run(source, ...) return assert(loadstring(source, "=t"))(...) end

local sample = run("local up = 1\nreturn function()\n\nreturn up\nend")
local info = debug.getinfo(sample)
results(info.what, info.source, info.short_src, info.linedefined, info.lastlinedefined,
  info.currentline, info.nups, info.name, info.namewhat, info.func, info.activelines)(
  "Lua", "=t", "t", 2, 5, -1, 1, nil, "", sample, nil)
results(unpack(debug.getinfo(sample, "L").activelines, 2, 6))(nil, nil, true, true, nil)
results(next(debug.getinfo(sample, "")))(nil)
info = debug.getinfo(print, "SlL")
results(info.what, info.source, info.short_src, info.linedefined, info.currentline,
  info.activelines)("C", "=[C]", "[C]", -1, -1, nil)
info = run("\nreturn (debug.getinfo(1))")
results(info.what, info.currentline, info.linedefined)("main", 2, 0)
results(debug.getinfo(0, "f").func, debug.getinfo(100))(debug.getinfo, nil)
failure("bad argument #2 to '?' (invalid option)", debug.getinfo, 1, "X")
failure("bad argument #1 to '?' (function or level expected)", debug.getinfo, {})

local name
local function probe()
  local own = debug.getinfo(1, "n")
  name = own.namewhat .. " " .. tostring(own.name)
end
for source, expected in pairs{
  ["local f = ... f()"] = "local f",
  ["local f = ...; (function() f() end)()"] = "upvalue f",
  ["named = ... named()"] = "global named",
  ["local t = {f = ...} t.f()"] = "field f",
  ["local t = {f = ...} t:f()"] = "method f",
  ["local t = {...} t[1]()"] = "field ?",
  ["for _ in ... do end"] = "local (for generator)",
  ["pcall(...)"] = " nil",
  ["local f = ... return f()"] = " nil",
  ["local _ = setmetatable({}, {__index = ...}).x"] = " nil",
} do
  run(source, probe)
  results(name)(expected)
end

info = run("local function f() return (debug.getinfo(2)) end return f()")
results(info.what, info.short_src, info.currentline, info.func)("tail", "(tail call)", -1, nil)

local function lines_of(source)
  local text = coroutine.wrap(assert(loadstring(source, "=t")))()
  return (text:gsub("\n\t", "|"))
end
results(lines_of([[
local function a() return (debug.traceback("why")) end
local function b() return a() end
local t = {c = function() return (b()) end}
return (("x"):gsub(".", function() return (t.c()) end))]]))(
  "why\nstack traceback:|t:1: in function <t:1>|(tail call): ?|t:3: in function 'c'"
  .. "|t:4: in function <t:4>|[C]: in function 'gsub'|t:4: in main chunk")

local RECURSION = "local function f(n) return (n == 0 and debug.traceback() or f(n - 1)) end "
local LEVEL = "|t:1: in function 'f'"
results(lines_of(RECURSION .. "return (f(20))"))(
  "stack traceback:" .. LEVEL:rep(21) .. "|t:1: in main chunk")
results(lines_of(RECURSION .. "return (f(21))"))(
  "stack traceback:" .. LEVEL:rep(11) .. "|..." .. LEVEL:rep(9) .. "|t:1: in main chunk")
results(debug.traceback(info), debug.traceback(nil), debug.traceback(12, 100))(
  info, nil, "12\nstack traceback:")
