-- Ordinary code for the C compiler's profile: a small language that is written, read and run.
local rounds = tonumber((...))
local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
local NAMES = { "width", "height", "count", "price", "total", "index", "weight", "limit" }
local OPERATORS = { "+", "-", "*", "/", "<", ".." }

local function write(depth)
  local kind = depth == 0 and random(3) or 3 + random(3)
  if kind == 1 then return tostring(random(900)) end
  if kind == 2 then return ("%.2f"):format(random(900) / 7) end
  if kind == 3 then return NAMES[random(#NAMES)] end
  if kind == 4 then return "max(" .. write(depth - 1) .. ", " .. write(depth - 1) .. ")" end
  return string.format("(%s %s %s)", write(depth - 1), OPERATORS[random(4)], write(depth - 1))
end

local function class(parent)
  local new = setmetatable({}, { __index = parent, __call = function(self, ...)
    local object = setmetatable({}, self)
    object:init(...)
    return object
  end })
  new.__index = new
  return new
end

local Lexer = class()
function Lexer:init(text) self.text, self.position, self.seen = text, 1, {} end
function Lexer:emit(kind, value)
  self.position = self.position + #value
  self.seen[kind] = (self.seen[kind] or 0) + 1
  return { kind = kind, value = value }
end
function Lexer:next()
  local text = self.text
  while text:byte(self.position) == 32 do self.position = self.position + 1 end
  if self.position > #text then return nil end
  local number = text:match("^%d+%.?%d*", self.position)
  if number then return self:emit("number", number) end
  local first, last = string.find(text, "^[%a_][%w_]*", self.position)
  if first then return self:emit("name", text:sub(first, last)) end
  return self:emit("symbol", text:sub(self.position, self.position))
end

local Node = class()
function Node:init(kind, ...) self.kind, self.children = kind, { ... } end
function Node:size()
  local size = 1
  for _, child in ipairs(self.children) do size = size + (type(child) == "table" and child:size() or 0) end
  return size
end

local function parse(tokens)
  local at = 0
  local function take(wanted)
    at = at + 1
    local token = tokens[at]
    if not token or wanted and token.value ~= wanted then error({ at = at, wanted = wanted }) end
    return token
  end
  local function term()
    local token = take()
    if token.kind == "number" then return Node("number", tonumber(token.value)) end
    if token.value == "(" then
      local left, operator, right = term(), take().value, term()
      take(")")
      return Node(operator, left, right)
    elseif tokens[at + 1] and tokens[at + 1].value == "(" then
      take("(")
      local left, _, right = term(), take(","), term()
      take(")")
      return Node("call", left, right, token.value)
    end
    return Node("name", token.value)
  end
  return term()
end

local run
local ACTIONS = {
  number = function(children) return children[1] end,
  name = function(children, scope) return scope[children[1]] or 0 end,
  call = function(children, scope) return math[children[3]](run(children[1], scope), run(children[2], scope)) end,
  ["+"] = function(children, scope) return run(children[1], scope) + run(children[2], scope) end,
  ["-"] = function(children, scope) return run(children[1], scope) - run(children[2], scope) end,
  ["*"] = function(children, scope) return run(children[1], scope) * run(children[2], scope) % 1009 end,
  ["/"] = function(children, scope) return math.floor(run(children[1], scope) / 3) end,
}
function run(node, scope) return ACTIONS[node.kind](node.children, scope) end

local function dump(value, out)
  if type(value) == "table" then
    local keys = {}
    for key in pairs(value) do table.insert(keys, key) end
    table.sort(keys, function(a, b) return tostring(a) < tostring(b) end)
    out[#out + 1] = "{"
    for i = 1, #keys do
      out[#out + 1] = keys[i] .. "="
      dump(rawget(value, keys[i]), out)
    end
    out[#out + 1] = "}"
  else
    out[#out + 1] = type(value) == "string" and ("%q"):format(value) or tostring(value)
  end
  return out
end

local function walk(node)
  coroutine.yield(node.kind, select("#", unpack(node.children)))
  for _, child in next, node.children do
    if getmetatable(child) == Node then walk(child) end
  end
end

local function histogram(text)
  local counts, hash = {}, 0
  for i = 0, 255 do counts[i] = 0 end
  for i = 1, #text do
    local byte = string.byte(text, i)
    counts[byte], hash = counts[byte] + 1, (hash * 31 + byte) % 65521
  end
  return hash + counts[32]
end

local sum, kept, words = 0, {}, {}
for round = 1, rounds do
  local text = write(random(4))
  local lexer, tokens = Lexer(round % 40 == 0 and text:sub(1, -2) or text), {}
  for token in Lexer.next, lexer do tokens[#tokens + 1] = token end
  local ok, tree = pcall(parse, tokens)
  if ok then
    local scope = setmetatable({}, { __index = { limit = round } })
    for i = 1, 6 do
      scope[NAMES[i]] = random(50)
      sum = sum + run(tree, scope) + tree:size()
    end
    kept[round % 3000] = tree
    if round % 4 == 0 then sum = sum + histogram(table.concat(dump(tree, {}))) end
    if round % 8 == 0 then
      for _, count in coroutine.wrap(function() walk(tree) end) do sum = sum + count end
      sum = sum + #text:gsub("%a+", string.upper):lower():rep(2)
      sum = sum + (loadstring("local max = math.max return " .. text) and 1 or 0)
    end
    for word in text:gmatch("%w+") do words[word] = (words[word] or 0) + 1 end
    while #tokens > 0 and table.remove(tokens).kind ~= "name" do sum = sum + 1 end
  end
end
assert(sum == sum)
