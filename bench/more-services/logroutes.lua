-- Routes log lines through a tree of 300 routes with label matchers. Labels are parsed on demand by an __index function, in a coroutine pipeline.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 170000

local LEVELS = {"debug", "info", "info", "info", "info", "warn", "error"}
local REGIONS, STAGES = {"eu-west", "eu-north", "us-east", "us-west", "ap-south"}, {"prod", "prod", "staging", "dev"}
local MESSAGES = {"request served", "cache miss", "upstream timeout", "connection reset by peer", "slow query", "login failed"}

local root = {sink = "archive", routes = {}}
for s = 1, 50 do
  local service = {match = {service = "svc" .. s}, sink = "team" .. random(12), routes = {}}
  for r = 1, 5 do
    service.routes[r] = {sink = pick{"pager", "chat", "metrics", "audit", "discard"}, continue = random(3) == 1,
      match = pick{{level = pick(LEVELS)}, {level = "error", stage = "prod"}, {region = pick(REGIONS), stage = pick(STAGES)}},
      match_pattern = random(3) == 1 and pick{{message = "timeout"}, {message = "^login"}, {status = "^5%d%d$"}, {region = "^eu%-"}} or nil,
      slower_than = random(6) == 1 and 100 * random(8) or nil}
  end
  root.routes[s] = service
end
table.insert(root.routes, 1, {match = {level = "debug", stage = "prod"}, sink = "discard"})
table.insert(root.routes, 2, {match_pattern = {message = "failed$"}, sink = "security", continue = true})
freeze(root)

local Record = {__index = function(record, label)
  local line = rawget(record, "line")
  local value = line:match(" " .. label .. '="([^"]*)"') or line:match(" " .. label .. "=(%S+)") or false
  record[label] = value
  return value
end}

local EMPTY = freeze{}
local function accepts(route, record)
  for label, value in pairs(route.match or EMPTY) do
    if record[label] ~= value then return false end
  end
  for label, pattern in pairs(route.match_pattern or EMPTY) do
    if not (record[label] or ""):find(pattern) then return false end
  end
  return not route.slower_than or (tonumber(record.ms) or 0) > route.slower_than
end

local function dispatch(route, record)
  if not accepts(route, record) then return false end
  local taken = false
  for _, child in ipairs(route.routes or EMPTY) do
    if dispatch(child, record) then
      taken = true
      if not child.continue then break end
    end
  end
  if not taken and route.sink ~= "discard" then coroutine.yield(route.sink) end
  return true
end

local function sinks_of(line)
  return coroutine.wrap(function() dispatch(root, setmetatable({line = line}, Record)) end)
end

local lines = {}
for i = 1, 8000 do
  lines[i] = ('%d level=%s service=svc%d stage=%s region=%s message="%s"'):format(1800000000 + i, pick(LEVELS), random(55),
    pick(STAGES), pick(REGIONS), pick(MESSAGES))
  if random(3) > 1 then lines[i] = lines[i] .. (" status=%d ms=%d"):format(pick{200, 200, 200, 404, 502}, random(1000)) end
end

local written = setmetatable({}, {__index = function() return 0 end})
local function handle()
  local line, sum = pick(lines), 0
  for sink in sinks_of(line) do
    written[sink] = written[sink] + #line
    sum = sum + written[sink] % 1009
  end
  return sum
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
