-- A schema of 14 definitions that refer to each other, over documents with optional fields.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(7)

local function property(number)
  if number > 3 and random(4) == 1 then return { ref = "T" .. random(number - 1) } end
  if random(2) == 1 then return { type = "number", min = random(5), max = 95 + random(5) } end
  return { type = "string", longest = 5 + random(5) }
end
local definitions = {}
for i = 1, 14 do
  local properties = {}
  for j = 1, 6 do properties["p" .. j] = property(i) end
  definitions["T" .. i] = { type = "table", properties = properties, required = { "p1", "p3" } }
end
freeze(definitions)

local function is_valid(schema, value)
  if schema.ref then return is_valid(definitions[schema.ref], value) end
  if type(value) ~= schema.type then return false end
  if schema.min then return value >= schema.min and value <= schema.max end
  if schema.longest then return #value <= schema.longest end
  for _, name in ipairs(schema.required) do
    if value[name] == nil then return false end
  end
  for name, part in pairs(schema.properties) do
    if value[name] ~= nil and not is_valid(part, value[name]) then return false end
  end
  return true
end

local function example(schema)
  if schema.ref then return example(definitions[schema.ref]) end
  if schema.type == "number" then return 4 + random(92) end
  if schema.type == "string" then return "s" .. random(9999) end
  local value = {}
  for j = 1, 6 do
    if j == 1 or j == 3 or random(8) > 1 then value["p" .. j] = example(schema.properties["p" .. j]) end
  end
  return value
end

local documents, valid = {}, 0
for i = 1, 2000 do
  local name = "T" .. random(14)
  documents[i] = { name = name, body = example(definitions[name]) }
end
for _ = 1, 600 do
  for _, document in ipairs(documents) do
    if is_valid(definitions[document.name], document.body) then valid = valid + 1 end
  end
end
print(valid)
