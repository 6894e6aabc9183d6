-- native only
-- What confines a script holds in compiled code too, which has its own paths for these operations.
local run = require("frostlua.sandbox").run
secret = "host"
function string.extra() return "host" end
debug.setmetatable(0, {__index = {extra = "host"}})

local function host(text) return text:extra() end
local log = {}
assert(run([[
  local function fails(f) return not pcall(f) end
  for _, holds in ipairs{
    function(i) return (i .. ""):len() > 0 and (i .. "").extra == nil and host("") == "host" end,
    function(i) return fails(function() return i.extra end) and getmetatable(i) == nil end,
    function() return getmetatable("").__index == string and secret == nil end,
    function() return getfenv(host) == _G and fails(function() setfenv(host, {}) end) end,
    function() return fails(function() string.len = nil end) end,
    function() return setmetatable({}, {__gc = function() log[1] = true end}) end,
    function()
      return fails(function() ujit.immutable{setmetatable({}, {__metatable = false})} end)
    end,
  } do
    -- A loop of its own for each, so that each is inlined.
    loadstring("for i = 1, 5000 do assert((...)(i)) end")(holds)
  end
]], {env = {host = host, log = log}}))
collectgarbage()
assert(log[1] == nil)
