-- native only
-- Compiled code asks each shape for its slots. They must agree with rawget on every sort of table.
local seed = 5
local function random(n) seed = seed * 16807 % 2147483647 return seed % n + 1 end

local LONG = ("long"):rep(40)
local keys = {"__mode", LONG}
for i = 1, 300 do keys[#keys + 1] = "k" .. i end

local tables = {}
for i = 1, 400 do
  local t = {}
  for j = 1, #keys do
    if random(i % 7 == 0 and 2 or 30) == 1 then t[keys[j]] = j % 2 == 0 and j or j + 0.5 end
  end
  if i % 11 == 0 then setmetatable(t, {__mode = "v"}) end
  if i % 13 == 0 then setmetatable({}, t) setmetatable({}, t) end
  if i % 17 == 0 then table.freeze(t) end
  tables[i] = t
end

local terms = {}
for i, key in ipairs(keys) do terms[i] = ("sum = sum + (t.%s or 0) * %d"):format(key, i) end
local weigh = assert(loadstring(
  "local t, sum = ..., 0 " .. table.concat(terms, " ") .. " return sum"))

require("jit").opt.start("hotloop=20", "hotexit=5")
for _ = 1, 2000 do
  local t = tables[random(#tables)]
  if not table.isfrozen(t) then t[keys[random(#keys)]] = random(2) == 1 and random(99) or nil end
  local expected = 0
  for i, key in ipairs(keys) do expected = expected + (rawget(t, key) or 0) * i end
  assert(weigh(t) == expected)
end
