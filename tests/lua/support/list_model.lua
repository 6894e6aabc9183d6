-- Random operations on integer keys, among all that copies or reshapes a table. The model has the
-- same pairs under string keys.
local OBJECT = {}
local VALUES = {
  function(n) return n end, function(n) return n + 0.5 end, tostring, function() return OBJECT end,
}
local MODES = {{__mode = "k"}, {__mode = "v"}, {__mode = "kv"}, {}}

local function name(key) return type(key) .. tostring(key) end

local function check(subject, model)
  local count = 0
  for key, value in next, subject do
    assert(model[name(key)] == value and subject[key] == value, "a wrong pair")
    count = count + 1
  end
  for _ in pairs(model) do count = count - 1 end
  assert(count == 0, "a key is missing, or came twice")
  local border = #subject
  assert((border == 0 or subject[border] ~= nil) and subject[border + 1] == nil, "no border")
end

return function(seed, steps)
  local state = seed * 7919
  local function random(limit)
    state = state * 16807 % 2147483647
    return state % limit + 1
  end
  local subject, model = table.new(random(3) == 1 and random(9) or 0, random(6) - 1), {}
  local range, value, other_share = 2 ^ (1 + random(8)), VALUES[random(4)], random(4) - 1
  local copy, copy_model = {}, {}
  local function store(key, new) subject[key], model[name(key)] = new, new end

  for _ = 1, steps do
    local choice, key = random(40), random(range)
    if choice <= other_share then
      store(({"k" .. key % 12, -key % -4, key + 0.5})[random(3)], random(4) > 1 and key or nil)
    elseif choice <= 12 then
      store(key, value(key))
    elseif choice <= 22 then
      store(#subject + 1, value(key))
    elseif choice <= 28 then
      store(random(2) == 1 and #subject or key, nil)
    elseif choice <= 30 then
      local step = random(2) * 2 - 3
      for i = key, key + step * random(range), step do store(i, value(i)) end
    elseif choice == 31 then
      local at = math.min(key, #subject + 1)
      for i = #subject, at, -1 do model[name(i + 1)] = model[name(i)] end
      model[name(at)] = key
      table.insert(subject, at, key)
    elseif choice == 32 and key <= #subject then
      for i = key, #subject do model[name(i)] = model[name(i + 1)] end
      table.remove(subject, key)
    elseif choice == 33 then
      local old, visits = next(subject), {}
      while old ~= nil do
        assert(not visits[name(old)] and #subject >= 0, "a key came twice")
        visits[name(old)] = true
        if random(3) > 1 then store(old, nil) end
        old = next(subject, old)
      end
      for key_name in pairs(model) do assert(visits[key_name], "a key was passed over") end
    elseif choice == 34 then
      check(copy, copy_model)
      copy, copy_model = table.clone(subject), table.clone(model)
    elseif choice == 35 then
      check(table.snapshot(subject), model)
    elseif choice == 36 then
      table.swap(subject, copy)
      model, copy_model = copy_model, model
    elseif choice == 37 and random(4) == 1 then
      setmetatable(subject, MODES[random(4)])
    elseif choice == 38 and random(4) == 1 then
      value = VALUES[random(4)]
    elseif choice == 39 and random(8) == 1 then
      table.clear(subject)
      model = {}
    elseif choice == 40 then
      check(subject, model)
    end
  end
  check(subject, model)
end
