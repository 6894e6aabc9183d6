-- Builds tables in many ways. Each line has how, then `#t`, then the order of the integer keys.
-- Arguments: a family of cases, and a number that says how many there are.
local family, scale = arg[1], tonumber(arg[2])

local seed = 12345
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function show(how, t)
  local keys = {}
  for key in pairs(t) do
    if type(key) == "number" then keys[#keys + 1] = key end
  end
  assert(select("#", unpack(t)) == #t)
  io.write(how, "\t", #t, "\t", table.concat(keys, " "), "\n")
end

local VALUES = {function(n) return n end, function(n) return n + 0.5 end, tostring}

local function each_subset(count, visit)
  for bits = 0, 2 ^ count - 1 do
    local has = {}
    for key = 1, count do has[key] = math.floor(bits / 2 ^ (key - 1)) % 2 == 1 end
    visit(has, bits, VALUES[bits % 3 + 1])
  end
end

local function constructor(has, format, absent)
  local items = {}
  for key, is_there in ipairs(has) do
    items[#items + 1] = is_there and format:format(key) or absent
  end
  return table.concat(items, ",")
end

local function evaluate(source) return assert(loadstring("local v = ... return " .. source))(1) end

local families = {}

function families.fills()
  each_subset(scale, function(has, bits, value)
    for _, step in ipairs {1, -1} do
      local skipping, storing_nil = {}, {}
      for key = step > 0 and 1 or scale, step > 0 and scale or 1, step do
        if has[key] then skipping[key] = value(key) end
        storing_nil[key] = has[key] and value(key) or nil
      end
      show(("fill %d by %d"):format(bits, step), skipping)
      show(("fill %d by %d with nil"):format(bits, step), storing_nil)
    end
  end)
end

function families.constructors()
  for count = 1, scale do
    each_subset(count, function(has)
      local list = constructor(has, "v", "nil")
      for _, source in ipairs {
        "{" .. list .. "}", "{n = v, " .. list .. "}", "{" .. list .. ", n = v}",
        "(function(...) return {...} end)(" .. list .. ")",
        "(function(...) local t = {...} t.n = v return t end)(" .. list .. ")",
        "(function(t) t[-1] = v return t end){" .. list .. "}",
        "(function(t) t[#t + 1] = v return t end){" .. list .. "}",
        "{" .. constructor(has, "[%d] = v") .. "}",
        "{" .. ("v, "):rep(48) .. list .. ", n = v}",
      } do
        show(source, evaluate(source))
      end
    end)
  end
end

local STARTS = {"{}", "{v}", "{v, v, v}", "{v, v, v, v}", "{v, nil, v, nil, v, v}"}

-- Every sequence of `scale` stores and removals of the keys 1 to 5.
function families.sequences()
  for _, start in ipairs(STARTS) do
    local make = assert(loadstring("local v = 1 return " .. start))
    for number = 0, 10 ^ scale - 1 do
      local t = make()
      for place = 0, scale - 1 do
        local digit = math.floor(number / 10 ^ place) % 10
        t[digit % 5 + 1] = digit < 5 and place or nil
      end
      show(start .. " then " .. number, t)
    end
  end
end

local function operate(t, range, value)
  local choice, key = random(12), random(range)
  if choice <= 4 then
    t[key] = value(key)
    return "t[" .. key .. "]=v"
  elseif choice <= 6 then
    t[key] = nil
    return "t[" .. key .. "]=nil"
  elseif choice <= 9 then
    table.insert(t, value(key))
    return "push"
  elseif choice == 10 then
    table.remove(t)
    return "pop"
  elseif choice == 11 then
    table.insert(t, math.min(key, #t + 1), value(key))
    return "insert" .. key
  end
  table.remove(t, math.max(math.min(key, #t), 1))
  return "remove" .. key
end

function families.operations()
  for _ = 1, scale do
    local how = STARTS[random(#STARTS)]
    local t, range, value = evaluate(how), 3 + random(7), VALUES[random(3)]
    for _ = 1, 12 do
      how = how .. " " .. operate(t, range, value)
      show(how, t)
    end
  end
end

-- Long lists, filled in any order, and then thinned.
function families.long()
  for case = 1, scale do
    local t, count, share, value = {}, 8 + random(300), 3 + random(7), VALUES[random(3)]
    local order = random(3)
    for step = 1, count do
      local key = order == 1 and step or order == 2 and count + 1 - step or random(count)
      if random(10) <= share then t[key] = value(key) end
    end
    show("long " .. case, t)
    for _ = 1, random(count) do
      local key = random(count)
      if t[key] then t[key] = nil end
    end
    show("thinned " .. case, t)
  end
end

-- Objects that have fields before they get their items.
function families.objects()
  for field_count = 1, 9 do
    each_subset(scale, function(has, bits, value)
      local t = {}
      for field = 1, field_count do t["field" .. field] = field end
      for key = 1, scale do
        if has[key] then t[key] = value(key) end
      end
      show(("%d fields and %d"):format(field_count, bits), t)
    end)
  end
end

function families.weak()
  each_subset(scale, function(has, bits)
    for _, mode in ipairs {"k", "v"} do
      local t = setmetatable({}, {__mode = mode})
      for key = 1, scale do
        if has[key] then t[key] = VALUES end
      end
      show(mode .. bits, t)
    end
  end)
end

families[family]()
