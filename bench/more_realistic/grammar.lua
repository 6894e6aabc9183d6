-- A grammar of JSON that is held as data, with rules that refer to each other by name.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(7)

local function all(...) return { kind = "all", ... } end
local function any(...) return { kind = "any", ... } end
local function many(part) return { kind = "many", part } end
local function text(value) return { kind = "text", value = value } end
local function rule(name) return { kind = "rule", name = name } end
local function range(low, high) return { kind = "range", low = low:byte(), high = high:byte() } end
local function list_of(name) return any(all(rule(name), many(all(text ",", rule(name)))), text "") end
local grammar = freeze {
  value = any(rule "object", rule "array", rule "string", rule "number", text "true", text "null"),
  object = all(text "{", list_of "pair", text "}"),
  pair = all(rule "string", text ":", rule "value"),
  array = all(text "[", list_of "value", text "]"),
  string = all(text '"', many(any(range("a", "z"), range("0", "9"))), text '"'),
  number = all(rule "digit", many(rule "digit"), any(all(text ".", many(rule "digit")), text "")),
  digit = range("0", "9"),
}

local function match(part, subject, at)
  local kind = part.kind
  if kind == "text" then
    local stop = at + #part.value
    if subject:sub(at, stop - 1) == part.value then return stop end
  elseif kind == "range" then
    local byte = subject:byte(at)
    if byte and byte >= part.low and byte <= part.high then return at + 1 end
  elseif kind == "rule" then
    return match(grammar[part.name], subject, at)
  elseif kind == "all" then
    for _, each in ipairs(part) do
      at = match(each, subject, at)
      if not at then return nil end
    end
    return at
  elseif kind == "any" then
    for _, each in ipairs(part) do
      local stop = match(each, subject, at)
      if stop then return stop end
    end
  else
    while true do
      local stop = match(part[1], subject, at)
      if not stop then return at end
      at = stop
    end
  end
end

local function document(depth)
  local kind = random(depth > 0 and 7 or 5)
  if kind < 3 then return '"w' .. random(9999) .. '"' end
  if kind < 5 then return random(9999) / 4 end
  if kind == 5 then return random(2) == 1 and "true" or "null" end
  local parts = {}
  for i = 1, random(5) do parts[i] = (kind == 6 and '"k' .. i .. '":' or "") .. document(depth - 1) end
  return (kind == 6 and "{%s}" or "[%s]"):format(table.concat(parts, ","))
end

local documents, total = {}, 0
for i = 1, 500 do documents[i] = "[" .. document(4) .. "," .. document(3) .. "]" end
for _ = 1, 500 do
  for i = 1, #documents do total = total + match(grammar.value, documents[i], 1) end
end
print(total)
