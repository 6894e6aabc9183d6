local function counter()
  local count = 0
  return function() return count end, function(value) count = value end
end
local get, set = counter()
local other_get, other_set = counter()
local id = debug.upvalueid
print(type(id(get, 1)), id(get, 1) == id(set, 1), id(get, 1) == id(other_get, 1))
local before = id(get, 1)
collectgarbage()
print(before == id(get, 1))
debug.upvaluejoin(get, 1, other_get, 1)
set(1)
other_set(2)
print(get(), id(get, 1) == id(other_set, 1))
print((pcall(id, get, 2)), (pcall(debug.upvaluejoin, print, 1, get, 1)),
      (pcall(debug.upvaluejoin, get, 1, set, 0)))

local info = debug.getinfo(function(a, b, ...) end, "u")
print(info.nparams, info.isvararg, debug.getinfo(get, "u").isvararg)
print(debug.getlocal(function(a, b) local c end, 2), debug.getlocal(function(a) local c end, 2))
print((function(...)
  return debug.setlocal(1, -2, 7), debug.getlocal(1, -3), select(2, debug.getlocal(1, -1)), ...
end)(5, 6))

local function name() info = debug.getinfo(1, "n") print(info.namewhat, info.name) end
local proxy = setmetatable({}, {__index = name, __newindex = name, __add = name, __concat = name})
proxy.x = proxy.y, proxy + 1, proxy .. "x"

-- Tail calls are not levels.
local function complain() error("complaint", 2) end
local function pass_on() return complain() end
print(pcall(function() pass_on() end))
print(xpcall(function() pass_on() end, function(message) return message end))
local function caller() return debug.getinfo(2, "S").what end
print((function() return caller() end)())

local util = require "jit.util"
info = util.funcinfo(counter)
print(info.linedefined, info.params, info.upvalues, info.children, info.loc, util.funcuvname(get, 0))
