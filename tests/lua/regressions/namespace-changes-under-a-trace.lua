-- native only
-- A module's fields are constants in a trace. When the trace itself changes the module, with no
-- guard failing first, the very next read must see the change. A store comes between the two, since
-- it keeps the trace from exiting at an earlier guard.
local LAST = 3000

local function ending_in(usual, last)
  local list = {}
  for i = 1, LAST do list[i] = i < LAST and usual or last end
  return list
end

growing = {other = 0}
function growing.method() end
local function gains_a_key(keys, stores)
  local seen
  for i = 1, LAST do
    local module = growing
    rawset(module, keys[i], true)
    stores[1] = i
    seen = module.late
  end
  return seen
end
assert(gains_a_key(ending_in("other", "late"), {0}) == true)

class = {other = 0}
function class.method() end
object = table.freeze(setmetatable({}, class))
local function gains_a_metamethod(keys, stores, fallback)
  local seen
  for i = 1, LAST do
    local constant = object
    rawset(class, keys[i], fallback)
    stores[1] = i
    seen = constant.inherited
  end
  return seen
end
assert(gains_a_metamethod(ending_in("other", "__index"), {0}, {inherited = "found"}) == "found")

-- A swap turns a module into a plain hash table.
swapped = {field = "old"}
function swapped.method() end
local function is_swapped(targets, stores, spare)
  local seen
  for i = 1, LAST do
    local module = swapped
    table.swap(targets[i], spare)
    stores[1] = i
    seen = module.field
  end
  return seen
end
assert(is_swapped(ending_in({field = "new"}, swapped), {0}, {field = "new"}) == "new")
