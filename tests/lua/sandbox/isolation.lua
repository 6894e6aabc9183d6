local run = require("frostlua.sandbox").run
local function value(source, env) return select(2, assert(run(source, {env = env}))) end
secret = "host"
function string.extra() return "host" end
debug.setmetatable(0, {__index = {extra = "host"}})

local PROBE = [[
  return function(host)
    for _, target in ipairs{0, 1, print, string.len, host} do assert(getfenv(target) == _G) end
    for level = 2, 6 do
      local ok, environment = pcall(getfenv, level)
      assert(not ok or environment == _G)
    end
    assert(not pcall(setfenv, host, {}) and not pcall(setfenv, print, {}))
    assert(loadstring("return secret, ('').extra")() == nil and secret == nil)
    assert(select(2, loadstring("return secret, ('').extra")()) == nil)

    assert(("a"):upper() == "A" and getmetatable("").__index == string)
    assert(ujit.isimmutable(getmetatable("")) and getmetatable(0) == nil)
    local key = "extra"
    assert(("").extra == nil and ("")[key] == nil and ("").dump == nil)
    local through = setmetatable({}, {__index = ""})
    assert(through.extra == nil and through.upper == string.upper)
    assert(ujit.table.rindex(through, "extra") == nil)
    assert(not pcall(function() return (0).extra end))
    assert(not pcall(function() return setmetatable({}, {__index = 0}).extra end))

    -- A function of the host keeps the host's view.
    assert(host() == "host host")
    return true
  end
]]
local function host() return loadstring("return secret")() .. " " .. (""):extra() end
assert(value("return loadstring(probe)()(host)", {probe = PROBE, host = host}))
-- A function that has outlived its run is no less confined.
assert(value(PROBE)(host))
assert(not pcall(value("return function() setfenv(2, {}) end")) and getfenv(1) == _G)

-- The script's own environments work.
assert(value("local function f() return x end setfenv(f, {x = 2}) return f()") == 2)
assert(value("setfenv(0, {x = 3}) return loadstring('return x')()") == 3 and getfenv(0) == _G)

-- It cannot see or suspend the coroutine of the host.
assert(coroutine.wrap(function()
  assert(value("return coroutine.running()") == nil)
  assert(select(2, run("coroutine.yield(false)")):find("attempt to yield across"))
  return value("return coroutine.wrap(function() coroutine.yield(true) end)()")
end)())
assert(select(2, run("error('where', 2)")) == "where")
