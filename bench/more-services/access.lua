-- Access control: 60 roles that inherit, with some 500 statements and wildcards, as classes. The request picks the roles.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 330000

local function class()
  local c = {}
  c.__index = c
  return setmetatable(c, {__call = function(self, ...)
    local object = setmetatable({}, self)
    object:init(...)
    return object
  end})
end

local Glob = class()
function Glob:init(text)
  self.text = text
  if text:find("*", 1, true) then self.pattern = "^" .. text:gsub("[%.%-]", "%%%0"):gsub("%*", ".*") .. "$" end
end
function Glob:matches(name)
  if self.text == "*" then return true end
  if self.pattern then return name:match(self.pattern) ~= nil end
  return name == self.text
end

local Statement = class()
function Statement:init(effect, actions, resource, requires)
  self.effect, self.actions, self.resource, self.requires = effect, {}, Glob(resource), requires
  for i, action in ipairs(actions) do self.actions[i] = Glob(action) end
end
function Statement:covers(action)
  for _, glob in ipairs(self.actions) do
    if glob:matches(action) then return true end
  end
  return false
end
function Statement:applies(request)
  if not (self:covers(request.action) and self.resource:matches(request.resource)) then return false end
  for key, wanted in pairs(self.requires or {}) do
    if request.context[key] ~= wanted then return false end
  end
  return true
end

local Role = class()
function Role:init(parent) self.parent, self.statements = parent, {} end
function Role:add(...) table.insert(self.statements, Statement(...)) end
function Role:decide(request)
  local verdict = self.parent and self.parent:decide(request)
  if verdict == "deny" then return verdict end
  for _, statement in ipairs(self.statements) do
    if statement:applies(request) then
      if statement.effect == "deny" then return "deny" end
      verdict = "allow"
    end
  end
  return verdict
end

local SERVICES = {"storage", "queue", "compute", "billing", "dns", "secrets", "logs", "database"}
local VERBS = {"Get", "List", "Put", "Delete", "Describe", "Tag"}
local STAGES, TEAMS = {"prod", "staging", "dev"}, {"web", "data", "risk", "ops", "mobile"}
local roles = {}
for i = 1, 60 do
  local role = Role(i > 6 and roles["role" .. random(math.floor(i / 3))] or nil)
  for _ = 1, 3 + random(10) do
    local actions = {}
    for a = 1, random(3) do actions[a] = pick(SERVICES) .. ":" .. (random(4) == 1 and "*" or pick(VERBS)) end
    role:add(random(8) == 1 and "deny" or "allow", actions,
      pick{"*", pick(STAGES) .. "/*", "*/" .. pick(TEAMS) .. "/*", pick(STAGES) .. "/" .. pick(TEAMS) .. "/item-" .. random(20)},
      random(4) == 1 and {mfa = true, network = pick{"office", "vpn"}} or nil)
  end
  roles["role" .. i] = role
end
freeze(roles)

local function authorize(user, request)
  local allowed = false
  for _, name in ipairs(user.roles) do
    local verdict = roles[name]:decide(request)
    if verdict == "deny" then return false, "denied by " .. name end
    allowed = allowed or verdict == "allow"
  end
  return allowed, not allowed and "no statement allows it" or nil
end

local users, requests = {}, {}
for i = 1, 800 do
  users[i] = {roles = {}}
  for r = 1, random(3) do users[i].roles[r] = "role" .. random(random(60)) end
end
for i = 1, 5000 do
  requests[i] = {action = pick(SERVICES) .. ":" .. pick(VERBS), resource = pick(STAGES) .. "/" .. pick(TEAMS) .. "/item-" .. random(20),
    context = {mfa = random(3) > 1, network = pick{"office", "vpn", "public"}}}
end

local function handle()
  local allowed, reason = authorize(pick(users), pick(requests))
  return allowed and 1 or #reason
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
