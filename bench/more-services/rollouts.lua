-- 120 feature flags with segments, prerequisites and percentage roll-outs. The client's flags are frozen, and it keeps counters.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 60000

local COUNTRIES = {"US", "DE", "GB", "FR", "BR", "IN", "JP", "CA", "NL", "AU"}
local PLANS, DOMAINS = {"free", "pro", "team", "enterprise"}, {"@example.com", "@example.org", "@corp.example"}

local function clause(segments)
  local kind = random(segments and 6 or 5)
  if kind == 1 then return {attribute = "country", op = "in", values = {pick(COUNTRIES), pick(COUNTRIES)}, negate = random(6) == 1} end
  if kind == 2 then return {attribute = "plan", op = "in", values = {pick(PLANS)}} end
  if kind == 3 then return {attribute = "email", op = "endsWith", values = {pick(DOMAINS)}} end
  if kind == 4 then return {attribute = "build", op = "atLeast", values = {400 + random(100)}} end
  if kind == 5 then return {attribute = "seats", op = "lessThan", values = {random(200)}} end
  return {op = "segment", values = {"segment" .. random(12)}}
end

local store = {flags = {}, segments = {}}
for i = 1, 12 do store.segments["segment" .. i] = {included = {[random(3000)] = true}, clauses = {clause(), clause()}} end
for i = 1, 120 do
  local flag = {key = "flag-" .. i, on = random(8) > 1, salt = random(99991), rules = {}, default = {variation = 1}}
  if i > 10 and random(8) == 1 then flag.prerequisite = random(10) end
  for r = 1, random(4) - 1 do
    local rule, share = {clauses = {}}, random(90)
    for c = 1, random(3) do rule.clauses[c] = clause(true) end
    if random(3) == 1 then rule.rollout = {share, 100 - share} else rule.variation = 2 end
    flag.rules[r] = rule
  end
  if random(4) == 1 then flag.default = {rollout = {80, 10, 10}} end
  store.flags[i] = flag
end

local Client = {}
Client.__index = Client

function Client.new(data)
  return setmetatable({flags = freeze(data.flags), segments = freeze(data.segments), evaluations = 0, exposures = {}}, Client)
end

Client.operators = {
  ["in"] = function(_, actual, value) return actual == value end,
  endsWith = function(_, actual, value) return type(actual) == "string" and actual:sub(-#value) == value end,
  atLeast = function(_, actual, value) return type(actual) == "number" and actual >= value end,
  lessThan = function(_, actual, value) return type(actual) == "number" and actual < value end,
  segment = function(self, _, name, user)
    local segment = self.segments[name]
    return segment.included[user.id] or self:all_match(segment.clauses, user)
  end,
}

function Client:all_match(clauses, user)
  for i = 1, #clauses do
    local c = clauses[i]
    local actual, test, found = c.attribute and (user[c.attribute] or user.custom[c.attribute]), self.operators[c.op], false
    for j = 1, #c.values do
      if test(self, actual, c.values[j], user) then found = true break end
    end
    if found == (c.negate or false) then return false end
  end
  return true
end

local function variation_of(outcome, flag, user)
  if outcome.variation then return outcome.variation end
  local bucket, total = (user.id * 7919 + flag.salt) * flag.salt % 1000003 % 100, 0
  for variation, weight in ipairs(outcome.rollout) do
    total = total + weight
    if bucket < total then return variation end
  end
end

function Client:evaluate(flag, user)
  self.evaluations = self.evaluations + 1
  if not flag.on then return 1, "off" end
  if flag.prerequisite and self:evaluate(self.flags[flag.prerequisite], user) == 1 then return 1, "prerequisite" end
  for i = 1, #flag.rules do
    local rule = flag.rules[i]
    if self:all_match(rule.clauses, user) then return variation_of(rule, flag, user), "rule" end
  end
  return variation_of(flag.default, flag, user), "default"
end

function Client:enabled_flags(user)
  local enabled = {}
  for i = 1, #self.flags do
    local flag = self.flags[i]
    local variation, reason = self:evaluate(flag, user)
    if variation > 1 then enabled[flag.key] = variation end
    if reason == "rule" then self.exposures[flag.key] = (self.exposures[flag.key] or 0) + 1 end
  end
  return enabled
end

local client, users = Client.new(store), {}
for i = 1, 3000 do
  users[i] = {id = i, country = pick(COUNTRIES), email = random(5) > 1 and "user" .. i .. pick(DOMAINS) or nil,
    custom = {plan = pick(PLANS), build = 380 + random(130), seats = random(3) > 1 and random(400) or nil}}
end

local function handle(i)
  local sum = 0
  for key, variation in pairs(client:enabled_flags(pick(users))) do sum = sum + #key * variation end
  return sum + client.evaluations % 97 + (client.exposures["flag-" .. i % 120] or 0)
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
