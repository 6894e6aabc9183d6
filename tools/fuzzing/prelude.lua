-- What generated programs stand on. They `note` values, and `report` prints them at the end.
local is_frostlua = ujit ~= nil
-- Only the hot loops are compiled, so that the count of loops says whether they were.
local jit = is_frostlua and require "jit"
local compiles = jit and jit.status()
if compiles then jit.off() end

local negative_zero, nan, huge = tonumber("-0"), 0 / tonumber("0"), math.huge
local anchors = {{}, {}, function() end, type}
local scratch = {0}
local weak = {{__mode = "k"}, {__mode = "v"}, {__mode = "kv"}}
local environments = {
  _G, setmetatable({}, {__index = _G}), setmetatable({}, {__index = _G, __newindex = _G})}

local log, logged, NIL = {}, 0, {}
local function note(value)
  if value == nil then value = NIL end
  logged = logged + 1
  log[logged] = value
end
local function notes(...)
  local a, b, c = ...
  note(select("#", ...)) note(a) note(b) note(c)
end
local function keep(...) return ... end
-- The sign of a NaN is not defined.
local function text(number) return number ~= number and "nan" or tostring(number) end

local function initial(make, fallback)
  local succeeded, value = pcall(make)
  if succeeded then return value end
  return fallback
end
local function filled(first, last, step, prefix)
  local t = {}
  for j = first, last, step do t[prefix and prefix .. j or j] = j end
  return t
end

-- On lua5.1, eager models stand in for the extensions. Portable programs never write to a table
-- that `isfrozen`.
local freeze, isfrozen, clone, swap = table.freeze, table.isfrozen, table.clone, table.swap
local immutable = is_frostlua and ujit.immutable
if not is_frostlua then
  local levels = {}
  function freeze(t) levels[t] = "frozen" return t end
  function isfrozen(t) return levels[t] ~= nil end
  function immutable(t)
    if type(t) == "table" and levels[t] ~= "immutable" then
      levels[t] = "immutable"
      for key, value in pairs(t) do immutable(key) immutable(value) end
      immutable(getmetatable(t))
    end
    return t
  end
  local function assign(target, source)
    for key in pairs(target) do target[key] = nil end
    for key, value in pairs(source) do rawset(target, key, value) end
    return setmetatable(target, getmetatable(source))
  end
  function clone(t) return assign({}, t) end
  function swap(a, b)
    local old_a, old_b = clone(a), clone(b)
    assign(a, old_b)
    assign(b, old_a)
  end
end

-- Under `echoed`, `pause` yields its arguments and is resumed with them. So it is `keep`, also on
-- lua5.1, which cannot yield across pcall, metamethods and iterators.
local echoing = false
local function pause(...)
  if is_frostlua and coroutine.running() == echoing then return coroutine.yield(...) end
  return ...
end
local function echoed(f, argument)
  local thread = coroutine.create(f)
  echoing = thread
  local function echo(succeeded, ...)
    if coroutine.status(thread) == "dead" then return succeeded, ... end
    return echo(coroutine.resume(thread, ...))
  end
  return echo(coroutine.resume(thread, argument))
end

-- Runs a hot loop through `call`. After an error it goes on from the next iteration.
local reached
local function drive(call, last, loop)
  if compiles then jit.on() end
  reached = 0
  while reached < last do
    local before = reached
    local succeeded, message = call(loop, reached + 1)
    if succeeded then break end
    note(message)
    if reached == before then reached = before + 1 end
  end
end

local function report()
  if compiles then
    local stats = jit.stats()
    io.stderr:write("loops ", stats.loops, " bridges ", stats.bridges, "\n")
    jit.off()
  end
  local names, named = {[NIL] = "nil"}, 0
  for j, anchor in ipairs(anchors) do names[anchor] = "anchor" .. j end
  local function show(value)
    local kind = type(value)
    if kind == "number" then return value ~= value and "nan" or ("%.17g"):format(value) end
    if kind == "string" then return (("%q"):format(value):gsub("%-nan", "nan")) end
    if kind == "boolean" or kind == "nil" then return tostring(value) end
    if names[value] then return names[value] end
    named = named + 1
    names[value] = kind .. named
    if kind ~= "table" and kind ~= "tstate" then return names[value] end
    local keys, items = {}, {}
    for key, item in pairs(value) do
      keys[#keys + 1] = show(key == 0 and 0 or key)
      items[keys[#keys]] = item
    end
    table.sort(keys)
    for j, key in ipairs(keys) do keys[j] = key .. "=" .. show(items[key]) end
    return names[value] .. "{" .. table.concat(keys, " ") .. "}" .. show(getmetatable(value))
  end
  for j = 1, logged do io.write(show(log[j]), "\n") end
end
