local run = require("frostlua.sandbox").run
local function value(source, options) return select(2, assert(run(source, options))) end
local function failure(source, options)
  local ok, message = run(source, options)
  assert(not ok, source)
  return message
end
local function names(t, without)
  local list = {}
  for name in pairs(t) do
    if name ~= without then list[#list + 1] = name end
  end
  table.sort(list)
  return table.concat(list, " ")
end

-- It returns as pcall does.
assert(select("#", run("return 1, nil, nil")) == 4 and select("#", run("")) == 1)
assert(failure("error('no')") == "sandbox:1: no")
assert(failure("error('no')", {name = "rules"}) == "rules:1: no")
assert(failure("error('no')", {name = "@rules.lua"}) == "rules.lua:1: no")
assert(failure("error({code = 7})").code == 7)
assert(failure("return +"):find("^sandbox:1: unexpected symbol"))
assert(value("return double(x)", {env = {x = 4, double = function(n) return 2 * n end}}) == 8)
for _, options in ipairs{{maxtime = 1}, {max_time = 0}, {max_time = 0 / 0}, {max_memory = "1"},
                         {env = 1}, {name = {}}, {true}} do
  assert(select(2, pcall(run, "", options)):find("bad argument #2"))
end

local globals = value("return _G")
assert(names(globals) == "_G _VERSION assert bit collectgarbage coroutine error gcinfo getfenv " ..
  "getmetatable ipairs load loadstring math next os pairs pcall print rawequal rawget rawset " ..
  "select setfenv setmetatable string table tonumber tostring type ujit unpack xpcall")
assert(names(globals.os) == "clock date difftime time")
for name, left_out in pairs{string = "dump", ujit = "seal", table = 0, math = 0, coroutine = 0} do
  assert(names(globals[name]) == names(_G[name], left_out), name)
  assert(globals[name] ~= _G[name] and ujit.isimmutable(globals[name]))
end
assert(names(globals.bit) == names(require "bit"))
assert(ujit.isimmutable(globals.bit) and ujit.isimmutable(globals.os))
assert(value("return print", {env = {print = "replaced"}}) == "replaced")

-- The globals are writable and the library is not. Nothing is left for the next run.
local env = {given = 1}
assert(value("left, print, given = 1, nil, 2 return left", {env = env}) == 1)
assert(value("return left == nil and print ~= nil") and left == nil and env.given == 1)
assert(failure("string.len = nil"):find("attempt to modify an immutable object"))
assert(failure("setmetatable(math, {})"):find("attempt to modify an immutable object"))
assert(run("setmetatable(_G, {__index = function() return 1 end}) ujit.immutable(_G)"))
assert(value("x = 1 return undefined") == nil)
assert(run("setfenv(0, {left = 1})") and value("return loadstring('return left')()") == nil)
assert(failure("getmetatable('').__index = {}"):find("attempt to modify an immutable object"))

math.randomseed(5)
local expected = math.random()
math.randomseed(5)
local first = value("local x = math.random() math.randomseed(9) return x")
assert(value("return math.random()") == first and math.random() == expected)
run("collectgarbage('setpause', 1) collectgarbage('stop')")
assert(collectgarbage("setpause", 200) == 200)

-- Chunks are text, and are compiled into the sandbox.
local dumped = string.dump(function() return 1 end)
assert(failure(dumped):find("wrong mode"))
assert(select(2, value("return loadstring(dumped)", {env = {dumped = dumped}})):find("wrong mode"))
assert(value("return load(dumped, 'x', 'b')", {env = {dumped = dumped}}) == nil)
assert(value("loadstring('made = 3')() return made") == 3 and made == nil)
assert(value("local s = 'return io' return load(function() local p = s s = nil return p end)()")
  == nil)

-- There are no finalizers.
local log = {}
run("setmetatable({}, {__gc = function() log[1] = true end}) collectgarbage()", {env = {log = log}})
collectgarbage()
assert(log[1] == nil)

-- Those of the host wait until the run ends.
local held = {setmetatable({}, {__gc = function() log[1] = true end})}
assert(run("held[1] = nil collectgarbage() assert(not log[1])", {env = {held = held, log = log}}))
collectgarbage()
assert(log[1])

-- A protected metatable stays as it is.
local metatable = {__metatable = false}
local guarded = setmetatable({}, metatable)
assert(failure("ujit.immutable({guarded})", {env = {guarded = guarded}}):find("protected metatable"))
assert(not table.isfrozen(metatable) and not table.isfrozen(guarded))
ujit.immutable(metatable)
assert(run("ujit.immutable({guarded})", {env = {guarded = guarded}}) and table.isfrozen(guarded))
