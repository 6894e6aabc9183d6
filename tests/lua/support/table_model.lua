-- Random operations on a table, checked against two plain lists of its keys and values.
local OBJECT = {}

local function generator(seed)
  return function(limit)
    seed = seed * 16807 % 2147483647
    return seed % limit + 1
  end
end

local ODD_KEYS = {0, -1, 0.5, 2 ^ 31, 2 ^ 53, -2 ^ 53, 1 / 0, true, false, "", "1", OBJECT, print}
local VALUES = {
  function(n) return n end,
  function(n) return n + 0.5 end,
  function(n) return ({n, n / 4, "s" .. n, false, OBJECT, 2 ^ 53})[n % 6 + 1] end,
}

local function find(keys, key)
  for i = 1, #keys do
    if keys[i] == key then return i end
  end
end

local function check(subject, keys, values)
  local count = 0
  for key, value in pairs(subject) do
    assert(values[assert(find(keys, key), "a key too many")] == value, "a wrong value")
    count = count + 1
  end
  assert(count == #keys, "a key is missing, or came twice")
  for i, key in ipairs(keys) do assert(subject[key] == values[i], "a wrong value") end
  local border = #subject
  assert((border == 0 or subject[border] ~= nil) and subject[border + 1] == nil, "no border")
end

-- Each seed has a mix of keys and of values of its own, so that all kinds of storage get large.
return function(seed, steps)
  local random = generator(seed * 7919)
  local subject, keys, values = {}, {}, {}
  local range, odd_share, erased_share = 4 ^ random(4), random(4) - 1, random(5) - 1
  local new_value = VALUES[random(3)]
  local function store(key, value)
    subject[key] = value
    local i = find(keys, key) or #keys + 1
    if value ~= nil then
      keys[i], values[i] = key, value
    elseif i <= #keys then
      table.remove(keys, i)
      table.remove(values, i)
    end
    assert(subject[key] == value)
  end

  for step = 1, steps do
    local key = #subject + 1
    local choice = random(10)
    if choice <= odd_share then
      key = random(3) == 1 and ODD_KEYS[random(#ODD_KEYS)] or "k" .. random(range)
    elseif choice <= 6 then
      key = random(range)
    end
    if random(8) <= erased_share then
      store(random(3) == 1 and #subject or key, nil)
    else
      store(key, new_value(random(1000)))
    end
    if random(100) == 1 then new_value = VALUES[random(3)] end
    if random(200) == 1 then
      for old in pairs(subject) do
        if random(3) > 1 then store(old, nil) end
      end
    end
    if step % 20 == 0 then check(subject, keys, values) end
  end
end
