-- native only
-- A snapshot that dies and is made again is a new key, which the old entry must not hide.
local cache = setmetatable({}, {__mode = "k"})
local function fill() for i = 1, 200 do cache[@{i, i}] = "old" end end
fill()
for _ = 1, 300000 do cache.scratch = {} end

local kept = {}
for i = 1, 200 do
  kept[i] = @{i, i}
  cache[kept[i]] = "new"
end
collectgarbage()
for i = 1, 200 do assert(cache[@{i, i}] == "new" and cache[kept[i]] == "new") end
assert(tostring(kept[1]):match("^tstate: 0x%x+$"))
