-- 60 audiences, each a nested condition made of objects with methods. The best that fits wins.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(17)

local function class(holds)
  local methods = { holds = holds }
  methods.__index = methods
  return function(object) return setmetatable(object, methods) end
end
local All = class(function(self, user)
  for _, part in ipairs(self.parts) do if not part:holds(user) then return false end end
  return true
end)
local Any = class(function(self, user)
  for _, part in ipairs(self.parts) do if part:holds(user) then return true end end
  return false
end)
local Not = class(function(self, user) return not self.part:holds(user) end)
local AtLeast = class(function(self, user) return user[self.field] >= self.limit end)
local Among = class(function(self, user) return self.choices[user[self.field]] ~= nil end)

local NUMBERS, WORDS = { "age", "visits", "spent", "days" }, { "city", "device", "source" }
local function word(field) return field .. random(8) end
local function condition(depth)
  local kind = depth == 0 and 3 + random(2) or random(depth == 3 and 1 or 5)
  if kind <= 2 then
    local parts = {}
    for i = 1, 1 + random(2) do parts[i] = condition(depth - 1) end
    return (kind == 1 and All or Any) { parts = parts }
  elseif kind == 3 then return Not { part = condition(depth - 1) }
  elseif kind == 4 then return AtLeast { field = NUMBERS[random(4)], limit = random(100) } end
  local field = WORDS[random(3)]
  return Among { field = field, choices = { [word(field)] = true, [word(field)] = true } }
end
local audiences = {}
for i = 1, 60 do audiences[i] = { id = i, bid = random(500), condition = condition(3) } end
freeze(audiences)

local function best_for(user)
  local best
  for _, audience in ipairs(audiences) do
    if audience.condition:holds(user) and (not best or audience.bid > best.bid) then
      best = audience
    end
  end
  return best
end

local users = {}
for i = 1, 5000 do
  users[i] = {}
  for _, field in ipairs(NUMBERS) do users[i][field] = random(100) end
  for _, field in ipairs(WORDS) do users[i][field] = word(field) end
end
local checksum = 0
for _ = 1, 100 do
  for i = 1, #users do
    local best = best_for(users[i])
    checksum = (checksum * 31 + (best and best.id or 0)) % 1000000007
  end
end
print(checksum)
