-- Renders notifications from 40 templates in 4 locales that fall back through __index. Nodes are objects: plurals, choices, loops and filters.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 200000

local Node = {}
function Node:extend()
  local class = setmetatable({}, {__index = self})
  class.__index = class
  return class
end
function Node:new(fields) return setmetatable(fields, self) end
function Node:lookup(scope)
  local value = scope
  for _, key in ipairs(self.path) do
    value = value[key]
    if value == nil then break end
  end
  return value
end

local filters = {
  upper = function(value) return value:upper() end,
  escape = function(value) return (value:gsub("[<>&]", {["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;"})) end,
  truncate = function(value, _, limit) return #value > limit and value:sub(1, limit) .. "..." or value end,
  default = function(value, _, fallback) return value or fallback end,
  money = function(cents, locale) return ("%d%s%02d"):format(math.floor(cents / 100), locale.decimal, cents % 100) end,
}

local Text, Field, Block, Plural, Choice, Each = Node:extend(), Node:extend(), Node:extend(), Node:extend(), Node:extend(), Node:extend()
function Text:render(out) out[#out + 1] = self.text end
function Field:render(out, scope, locale)
  local value = self:lookup(scope)
  for _, call in ipairs(self.filters) do value = filters[call[1]](value, locale, unpack(call, 2)) end
  out[#out + 1] = value
end
function Block:render(...)
  for _, node in ipairs(self) do node:render(...) end
end
function Plural:render(out, scope, locale)
  local form = self.forms[locale.plural(self:lookup(scope))] or self.forms.other
  return form:render(out, scope, locale)
end
function Choice:render(out, scope, locale)
  local branch = self.cases[self:lookup(scope)] or self.otherwise
  if branch then branch:render(out, scope, locale) end
end
function Each:render(out, scope, locale)
  for i, item in ipairs(self:lookup(scope)) do
    if i > 1 then out[#out + 1] = locale.separator end
    self.body:render(out, setmetatable({item = item}, {__index = scope}), locale)
  end
end

local PHRASES = {"Hello ", ", your order ", " has shipped. ", "Thank you, ", " is waiting. ", "You have ", " in total. ", "See you soon. "}
local function text() return Text:new{text = pick(PHRASES)} end
local function field(path, ...)
  local keys = {}
  for key in path:gmatch("[^.]+") do keys[#keys + 1] = key end
  return Field:new{path = keys, filters = {...}}
end
local function block(length, nested)
  local nodes = {}
  for _ = 1, length do
    local kind, node = random(nested and 4 or 7)
    if kind == 1 then node = field("user.name", {"escape"})
    elseif kind == 2 then node = field("user.nickname", {"default", "friend"}, {"upper"})
    elseif kind == 3 then node = field("order.cents", {"money"})
    elseif kind == 4 then node = field("order.number")
    elseif kind == 5 then node = Plural:new{path = {"unread"}, forms = {one = text(), few = text(), other = Block:new{field("unread"), text()}}}
    elseif kind == 6 then node = Choice:new{path = {"user", "tier"}, cases = {gold = block(2, true), new = text()}, otherwise = random(2) == 1 and text()}
    else node = Each:new{path = {"order", "items"}, body = Block:new{field("item.title", {"truncate", 8 + random(8)}), text(), field("item.cents", {"money"})}}
    end
    nodes[#nodes + 1] = text()
    nodes[#nodes + 1] = node
  end
  return Block:new(nodes)
end

local function new_locale(settings, parent, share)
  settings.messages = setmetatable({}, parent and {__index = parent.messages})
  for i = 1, 40 do
    if random(100) <= share then settings.messages["message" .. i] = block(1 + random(5)) end
  end
  return setmetatable(settings, parent and {__index = parent})
end
local locales = {en = new_locale({decimal = ".", separator = ", ", plural = function(n) return n == 1 and "one" or "other" end}, nil, 100)}
locales.de = new_locale({decimal = ","}, locales.en, 90)
locales.de_CH = new_locale({decimal = "."}, locales.de, 15)
locales.cs = new_locale({decimal = ",", separator = "; ", plural = function(n) return n == 1 and "one" or n >= 2 and n <= 4 and "few" or "other" end},
  locales.en, 70)
freeze(locales)

local events = {}
for i = 1, 5000 do
  local items = {}
  for j = 1, random(4) do items[j] = {title = pick{"Lamp", "Walnut desk organizer", "USB cable, braided", "Tea"}, cents = random(20000)} end
  events[i] = {message = "message" .. random(random(40)), unread = random(7) - 1, order = {number = "A" .. random(99999), cents = random(90000), items = items},
    user = {name = pick{"Ada", "Smith & Sons", "Jo <jo>", "Katarina"}, nickname = random(3) == 1 and "kit" or nil,
      tier = pick{"gold", "new", "plain"}, locale = pick{"en", "en", "en", "de", "de_CH", "cs"}}}
end

local function handle()
  local event, out = pick(events), {}
  local locale = locales[event.user.locale]
  locale.messages[event.message]:render(out, event, locale)
  local body = table.concat(out)
  return #body + 7 * body:byte(math.ceil(#body / 2))
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
