-- Documents whose keys may each be missing come to share a shape. Nothing may show that.
local is_native = pcall(require, "jit") and require("jit").status()
local seed = 1
local function random(n) seed = seed * 16807 % 2147483647 return seed % n + 1 end
local names = {}
for i = 1, 12 do names[i] = "field" .. i end

-- Each document has a model: its keys in order of arrival, and their values under other keys.
local function put(document, model, key, value)
  document[key] = value
  if model.values[#key .. key] == nil then model[#model + 1] = key end
  model.values[#key .. key] = value
end

local function new_document()
  local document, model = {}, { values = {} }
  for i, name in ipairs(names) do
    if i == 1 or random(3) > 1 then put(document, model, name, random(1000)) end
  end
  return document, model
end

local function check(document, model)
  local at = 0
  for key, value in pairs(document) do
    if type(key) == "string" then
      at = at + 1
      assert(key == model[at] and value == model.values[#key .. key], key)
    end
  end
  assert(at == #model)
  for _, name in ipairs(names) do
    assert(document[name] == model.values[#name .. name] and rawget(document, name) == document[name])
  end
  assert(document.field2 == model.values["6field2"] and document.field12 == model.values["7field12"])
end

local changes = {
  function(document, model) put(document, model, names[random(#names)], "late") return document end,
  function(document, model) put(document, model, "extra", true) return document end,
  function(document, model)
    document[1], document[2] = "a", "b"
    put(document, model, "field12", 12)
    assert(#document == 2)
    return document
  end,
  function(document, model)
    local missing = 0
    setmetatable(document, { __newindex = function() missing = missing + 1 end })
    for _, name in ipairs(names) do document[name] = document[name] or 0 end
    document.field5 = document.field5 or 0
    assert(missing == #names - #model + (document.field5 and 0 or 1))
    return document
  end,
  function(document, model)
    local inheritor = setmetatable({}, { __index = document })
    assert(inheritor.field7 == model.values["6field7"])
    return document
  end,
  function(document, model)
    local seen = 0
    for key in pairs(document) do seen, document.absent, document[key] = seen + 1, nil, nil end
    assert(seen == #model and next(document) == nil)
    for i = #model, 1, -1 do model[i] = nil end
    model.values = {}
    return document
  end,
  function(document) return table.clone(document) end,
  function(document) return table.freeze(document) end,
  function(document) return ujit.seal(document) or document end,
  function(document, model)
    local plain = {}
    for i = #model, 1, -1 do plain[model[i]] = document[model[i]] end
    assert(rawequal(table.snapshot(plain), table.snapshot(document)))
    return document
  end,
}

for round = 1, is_native and 6000 or 60 do
  local document, model = new_document()
  check(document, model)
  check(changes[round % #changes + 1](document, model), model)
end
