-- A traversal meets each pair once, whatever is cleared or overwritten during it.
local function filled(size, item)
  local subject = {[true] = item, [0.5] = item}
  for i = 1, size do subject[i], subject["k" .. i], subject[-i] = item, item, item end
  return subject, 3 * size + 2
end

local function by_calls(subject)
  return function(_, key) return next(subject, key) end
end

local CHANGES = {
  function(subject, key) subject[key] = nil end,
  function(subject, key) subject[key] = "another kind" end,
  function(subject, key) if type(key) == "number" and key % 2 == 0 then subject[key] = nil end end,
  function(subject, key) subject[key] = nil; return #subject, next(subject) end,
}

for _, traverse in ipairs{pairs, by_calls} do
  for _, shape in ipairs{{0, 1}, {3, 1}, {5, 0.5}, {70, "text"}} do
    local size, item = unpack(shape)
    for _, change in ipairs(CHANGES) do
      local subject, left = filled(size, item)
      local seen = {}
      for key, value in traverse(subject) do
        assert(value == item and not seen[key])
        seen[key], left = true, left - 1
        change(subject, key)
      end
      assert(left == 0)
    end

    -- Pairs that are cleared before their turn are not met.
    local subject, visits = filled(size, item), 0
    for _ in traverse(subject) do
      visits = visits + 1
      for key in pairs(subject) do subject[key] = nil end
    end
    assert(visits == 1 and next(subject) == nil)
  end
end

-- A list comes in order, and a loop can start at any key.
local order = ""
for key in next, {"a", "b", "c", "d"}, 2 do order = order .. key end
assert(order == "34")

-- The current key is still a place after a collection has seen it cleared.
local objects, visits = {[{}] = 1, [{}] = 2, [{}] = 3}, 0
for key in by_calls(objects) do
  objects[key], visits = nil, visits + 1
  collectgarbage()
end
assert(visits == 3)
