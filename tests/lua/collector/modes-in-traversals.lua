-- A change of weakness adds no key, so a traversal visits each living pair once, and in its order.
local kept = {}
local function filled(count, metatable)
  local t = {}
  for i = 1, count do
    kept[i] = kept[i] or {}
    t[i], t["name" .. i], t[kept[i]] = kept[i], kept[i], i
    t["lost" .. i], t[{}], t[count + i] = {}, i, {}
  end
  return setmetatable(t, metatable)
end

local function by_next(t) return function(_, key) return next(t, key) end end
local function living_keys(t, iterate, change)
  local keys = {}
  for key, value in iterate(t) do
    if value == kept[tonumber(key) or tonumber(tostring(key):match("^name(%d+)"))] or
        key == kept[value] then
      keys[#keys + 1] = key
      if #keys % 4 == 2 and #keys < 12 then change(t) end
    end
  end
  return keys
end

local function toggle(mode) return not mode and "kv" or nil end
for _, change in ipairs{
  function(t) setmetatable(t, {__mode = toggle(getmetatable(t).__mode)}) collectgarbage() end,
  function(t) getmetatable(t).__mode = toggle(getmetatable(t).__mode) collectgarbage() end,
} do
  for _, count in ipairs{2, 40} do
    for _, iterate in ipairs{pairs, by_next} do
      local t = filled(count, {})
      local before = living_keys(t, pairs, type)
      local during = living_keys(t, iterate, change)
      assert(#before == 3 * count and #during == #before and t.lost1 == nil)
      for i, key in ipairs(before) do assert(during[i] == key) end
    end
  end
end
