-- A tail call leaves no level, also when a built-in is called.
local function raise() return error("plain") end
print(pcall(raise))
print(coroutine.resume(coroutine.create(raise)))

local function reject(why) return error(why) end
local function caller() reject("blames the caller") end
local function far() return error("blames the caller's caller", 2) end
local function near() far() end
local function repeated() return string.rep() end
for _, f in ipairs{caller, function() near() end, function() repeated() end} do
  print(pcall(f))
  print(xpcall(f, function(message) return message end))
  print(coroutine.resume(coroutine.create(f)))
end

-- A call that fails has not begun.
local function call(f) return f() end
print(select(2, pcall(call)):match("^.-:%d+"))
print(select(2, xpcall(call, debug.traceback)):match("traceback:%s*(.-:%d+)"))

local function here() return debug.getinfo(1, "l") end
print(here().currentline)
local function environment() return getfenv(1) end
print(setfenv(function() return (environment()) end, {name = "outer"})().name)

local function pause() return coroutine.yield() end
local paused = coroutine.create(function() pause() end)
coroutine.resume(paused)
print(debug.getinfo(paused, 1, "l").currentline)

local same, first = 0, select(2, pcall(caller))
for _ = 1, jit.status() and 3000 or 3 do
  same = same + (select(2, pcall(caller)) == first and here().currentline == 34 and 0 or 1)
end
print(same)
