-- Tables that share their storage each have their own weakness.
local function size(t)
  local count = 0
  for _ in pairs(t) do count = count + 1 end
  return count
end
local function filled(metatable)
  local t = {}
  for i = 1, 50 do t[i], t[{}] = {}, i end
  return setmetatable(t, metatable)
end

local values = filled{__mode = "v"}
local keys = setmetatable(table.clone(values), {__mode = "k"})
local strong, state = setmetatable(table.clone(values), nil), table.snapshot(values)
collectgarbage()
assert(size(values) == 100 and size(keys) == 100 and size(strong) == 100 and size(state) == 100)
strong, keys = nil, nil
collectgarbage()
assert(size(values) == 50 and size(state) == 50 and #state == 0)

-- A mode reaches a metatable by any way that a pair can.
for _, with_mode in ipairs{
  function(metatable) rawset(metatable, "__" .. ("mode"):lower(), "kv") return metatable end,
  function(metatable) table.swap(metatable, {__mode = "kv"}) return metatable end,
  function() return table.clone{__mode = "kv"} end,
  function() return table.frozencopy{__mode = "kv"} end,
} do
  local metatable = {}
  local t = filled(metatable)
  setmetatable(t, with_mode(metatable))
  collectgarbage()
  assert(next(t) == nil)
end

local metatable = {__mode = "kv"}
local t = filled({})
table.clear(metatable)
setmetatable(t, metatable)
collectgarbage()
assert(size(t) == 100 and table.snapshot(t) == table.snapshot(t))

-- A weak table with a finalizer is alive as long as any other.
local finalized = 0
local mortal = filled{__mode = "kv", __gc = function() finalized = finalized + 1 end}
collectgarbage()
assert(finalized == 0 and next(mortal) == nil)
mortal = nil
collectgarbage()
assert(finalized == 1)
