-- Environments of functions, stack levels, threads and libraries.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function reader() return function() return name end end
local first, second = reader(), reader()
results(setfenv(first, {name = "own"}) == first, first(), second())(true, "own", nil)

local function switch()
  local setfenv, before = setfenv, name
  setfenv(1, {name = "switched"})
  return before, name, (function() return name end)()
end
results(switch())(nil, "switched", "switched")

-- A built-in counts as a level, and so does a tail call.
local marked = {pcall = pcall, getfenv = getfenv}
results(setfenv(function() return pcall(getfenv, 2) end, marked)())(true, marked)
results(pcall(getfenv, 1))(true, _G)
local function ask_caller() return (getfenv(2)) end
failure("no function environment for tail call at level 2", function() return ask_caller() end)
failure("bad argument #1 to '?' (invalid level)", getfenv, 99)
failure("bad argument #1 to '?' (level must be non-negative)", setfenv, -1, {})
failure("'setfenv' cannot change environment of given object", setfenv, print, {})

local stores = {}
local watched = setmetatable({}, {
  __index = function(_, key) return key .. "?" end,
  __newindex = function(_, key, value) stores[key] = value end})
setfenv(function() target = source end, watched)()
results(stores.target)("source?")

-- Level 0 is the thread's, which new chunks and coroutines inherit.
local private = {name = "private"}
coroutine.wrap(function()
  results(setfenv(0, private))()
  results(getfenv(0), getfenv(1), loadstring("return name")())(private, _G, "private")
  results(debug.getfenv(coroutine.create(switch)))(private)
end)()
results(getfenv(0))(_G)

results(getfenv(require), debug.getfenv(require), debug.getfenv(package.loaders[2]))(
  _G, package, package)

local names = {}
for name in pairs(package.loaded) do
  if name ~= "outcomes" and name ~= "bit" then names[#names + 1] = name end
end
table.sort(names)
results(table.concat(names, " "))("_G coroutine debug io math os package string table")
