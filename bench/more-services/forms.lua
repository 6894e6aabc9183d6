-- Validates 12 forms of 20 to 40 fields. The validators are closures made by combinators, held in frozen tables.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 110000

local V = {}
function V.chain(...)
  local steps = freeze{...}
  return function(value, form)
    for _, step in ipairs(steps) do
      local problem
      value, problem = step(value, form)
      if problem then return nil, problem end
    end
    return value
  end
end
function V.optional(validator, default)
  return function(value, form)
    if value == nil or value == "" then return default end
    return validator(value, form)
  end
end
function V.when(field, expected, validator)
  return function(value, form)
    if form[field] == expected then return validator(value, form) end
  end
end
function V.test(predicate, message, ...)
  local problem = message:format(...)
  return function(value, form)
    if predicate(value, form) then return value end
    return nil, problem
  end
end
function V.each(validator)
  return function(list, form)
    local clean = {}
    for i, item in ipairs(list) do
      local value, problem = validator(item, form)
      if problem then return nil, "item " .. i .. " " .. problem end
      clean[i] = value
    end
    return clean
  end
end
function V.is(kind) return V.test(function(v) return type(v) == kind end, "must be a %s", kind) end
function V.length(low, high) return V.test(function(v) return #v >= low and #v <= high end, "must have a length of %d to %d", low, high) end
function V.range(low, high) return V.test(function(v) return v >= low and v <= high end, "must be from %d to %d", low, high) end
function V.pattern(pattern, name) return V.test(function(v) return v:find(pattern) end, "is not a valid %s", name) end
function V.one_of(...)
  local allowed = {}
  for i = 1, select("#", ...) do allowed[select(i, ...)] = true end
  freeze(allowed)
  return V.test(function(v) return allowed[v] end, "must be one of %s", table.concat({...}, ", "))
end
function V.trim(value) return value:match("^%s*(.-)%s*$") end
function V.number(value)
  local n = tonumber(value)
  return n, not n and "must be a number" or nil
end

local KINDS = {
  {function() return V.chain(V.is "string", V.trim, V.length(2, 20 + random(40))) end, {"Ada", " Grace Hopper ", "Linus"}},
  {function() return V.chain(V.is "string", V.pattern("^[%w.]+@[%w.]+%.%a+$", "address")) end, {"a.b@example.com", "ops@example.org"}},
  {function() return V.chain(V.number, V.range(0, 100 + random(900))) end, {"7", "42", "99", 18}},
  {function() return V.one_of("small", "medium", "large", "size" .. random(9)) end, {"small", "medium", "large"}},
  {function() return V.chain(V.is "string", V.pattern("^%d%d%d%d%-%d%d%-%d%d$", "date")) end, {"2026-11-30", "1999-01-02"}},
  {function() return V.is "boolean" end, {true, false}},
  {function() return V.chain(V.is "table", V.length(1, 5), V.each(V.one_of("red", "green", "blue"))) end, {{"red"}, {"blue", "green"}}},
}
local forms, submissions = {}, {}
for f = 1, 12 do
  local fields, samples = {}, {}
  for i = 1, 19 + random(21) do
    local kind, mode = pick(KINDS), random(8)
    local validator = kind[1]()
    if mode <= 2 then validator = V.optional(validator, kind[2][1]) elseif mode == 3 then validator = V.when("account", "business", validator) end
    fields[i], samples[i] = {name = "field" .. i, validate = validator}, kind[2]
  end
  forms["form" .. f] = fields
  for _ = 1, math.floor(1200 / f) do
    local values = {account = pick{"personal", "business"}}
    for i, field in ipairs(fields) do
      if random(60) > 1 then values[field.name] = random(60) == 1 and pick{"", "?", -1} or pick(samples[i]) end
    end
    table.insert(submissions, {form = "form" .. f, values = values})
  end
end
freeze(forms)

local function validate(fields, values)
  local clean, errors = {}, {}
  for _, field in ipairs(fields) do
    local value, problem = field.validate(values[field.name], values)
    if problem then table.insert(errors, field.name .. " " .. problem) else clean[field.name] = value end
  end
  if #errors > 0 then return nil, errors end
  return clean
end

local function handle()
  local submission = pick(submissions)
  local clean, errors = validate(forms[submission.form], submission.values)
  if not clean then return #table.concat(errors, "; ") end
  return #tostring(type(clean.field1) == "table" and #clean.field1 or clean.field1) + #type(clean.field20)
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
