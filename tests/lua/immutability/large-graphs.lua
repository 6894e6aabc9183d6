-- native only
-- Only memory bounds depth, and lazy copies do not grow with the table.
local contents = require "contents"

local DEPTH = 1000000

local function chain(depth, link)
  local t = {}
  for _ = 1, depth do t = link(t) end
  return t
end

local function last_of(t)
  local depth = 0
  while t[1] do t, depth = t[1], depth + 1 end
  return t, depth
end

local function in_table(t) return {t} end
local function in_state(t) return @{t} end

for link, length in pairs {[in_table] = DEPTH, [in_state] = DEPTH / 5} do
  local t = chain(length, link)
  assert(not ujit.isimmutable(t))
  local last, depth = last_of(table.frozencopy(t))
  assert(depth == length and ujit.isimmutable(last) and not table.isfrozen((last_of(t))))
  assert(ujit.immutable(t) == t and ujit.isimmutable((last_of(t))))
end

collectgarbage()
do
  local m = table.valuemap()
  m[chain(DEPTH / 4, in_table)] = "values"
  m[chain(DEPTH / 20, function(t) return {[t] = true} end)] = "keys"
  assert(m[chain(DEPTH / 4, in_state)] == "values" and m[chain(DEPTH / 4 - 1, in_table)] == nil)
  assert(m[chain(DEPTH / 20, function(t) return {[t] = true} end)] == "keys")
end

-- Each loop would take many minutes, or more memory than there is, if a turn took linear time.
local TURNS = 100000
local hashed, module = {}, contents.sequence(DEPTH)
for i = 1, DEPTH / 4 do hashed["k" .. i] = i end
function module.method() end

for _, large in ipairs {contents.sequence(DEPTH), hashed, module} do
  local equal = {}
  for key, value in pairs(large) do equal[key] = value end
  local state, copies, other = table.snapshot(large), {}, {}
  for i = 1, TURNS do
    copies[i] = table.clone(large)
    assert(table.snapshot(large) == state and table.snapshot(equal) == state)
    assert(table.snapshot(table.clone(state)) == state)
    table.swap(equal, other)
    table.swap(equal, other)
  end
  copies[1][1] = "changed"
  assert(copies[2][1] == large[1] and state[1] == large[1] and large[1] ~= "changed")

  local m, key = table.valuemap(), table.frozencopy(large)
  m[key], m[{key}], m[@{state, 1}] = 0, 0, 0
  for _ = 1, TURNS do
    m[key], m[{key}], m[{state, 1}] = m[key] + 1, m[{key}] + 1, m[{state, 1}] + 1
    assert(ujit.immutable(key) == table.frozencopy(key))
  end
  assert(m[large] == TURNS and m[{large}] == TURNS and m[{large, 1}] == TURNS)
end

assert(ujit.isimmutable((last_of(ujit.seal(chain(DEPTH, in_table))))))
