-- native only
-- Compiled code hashes and compares fresh keys itself, and must agree with the interpreter.
local TURNS = 6000

local KEYS = {
  "{x, y}", "{x = x, y = y}", "{x, y = y}", "{x + 0.5, y}", "{x * 0.5 * 2, y}", "{x, nil, y}",
  "{'n' .. x, y}", "{x, y, 0/0}", "{x, y, (i % 2 - 0.5) * 0}", "{x, y, true, print}",
  "{a = 1, b = 2, c = 3, d = 4, e = x, f = y}", "{[x + 100] = y}", "{@{x}, @{y = y}}",
  "i % 3 == 0 and {x = x, y = y} or {y = y, x = x}",
  "i % 3 == 0 and {x, y} or {[2] = y, [1] = x}", "setmetatable({x, y}, string)",
}
local NESTED_KEYS = {"{{x}, {y = y}}", "{{{{{x}}}}, y}", "{[{x}] = y}"}
local COUNT = [[
  local counts, turns, wrap = ...
  local expected = {}
  for i = 1, turns do
    local x, y = i %% 7, i %% 11
    local name = x .. "," .. y
    assert(counts[wrap(%s)] == expected[name])
    expected[name] = i %% 5 > 0 and (expected[name] or 0) + 1 or nil
    counts[wrap(%s)] = expected[name]
  end
  assert(ujit.table.size(counts) == ujit.table.size(expected))
]]

local function count(key, counts, wrap)
  assert(loadstring(COUNT:format(key, key), key))(counts, TURNS, wrap)
end

local function itself(key) return key end
for _, key in ipairs(KEYS) do
  count(key, {}, table.snapshot)
  if not key:find "string" then
    count(key, table.valuemap(), itself)
    count(key, setmetatable(table.valuemap(), {__mode = "v"}), itself)
  end
end
for _, key in ipairs(NESTED_KEYS) do count(key, table.valuemap(), itself) end

-- A constant table is not a constant key, even in a frozen map.
do
  local map, key, total = table.valuemap(), {1}, 0
  map[{1}], map[{2}] = 1, 10
  table.freeze(map)
  local function look() return map[key] + rawget(map, key) end
  for i = 1, TURNS do
    key[1] = i % 2 + 1
    total = total + look()
  end
  assert(total == 11 * TURNS)
end

-- Interning holds across collections, while most snapshots die.
do
  local kept = {}
  for i = 1, 300000 do
    local state = @{i, "x"}
    if i % 100 == 0 then kept[i] = state end
  end
  collectgarbage()
  for i, state in pairs(kept) do assert(@{i, "x"} == state) end
end
