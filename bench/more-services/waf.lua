-- A web application firewall: 240 rules with lists of patterns, transformations, anomaly scores and a pcall around each rule.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 14000

local SIGNATURES = {
  sqli = {"union%s+select", "or%s+1%s*=%s*1", "sleep%(%d+%)", "drop%s+table", "information_schema", "';%s*%-%-"},
  xss = {"<script", "on%a+%s*=", "javascript:", "<iframe", "document%.cookie", "alert%("},
  traversal = {"%.%./", "/etc/passwd", "%.git/", "%.bak$", "^/proc/", "boot%.ini"},
  scanner = {"sqlmap", "nikto", "^masscan", "dirbuster", "nmap", "fuzz"},
}
local CATEGORIES = {"sqli", "xss", "traversal", "scanner"}
local SYLLABLES = {"ad", "min", "php", "cgi", "wp", "con", "fig", "shell", "up", "load", "sys", "cmd", "log", "env"}
local function word() return pick(SYLLABLES) .. pick(SYLLABLES) .. pick(SYLLABLES) end

local ruleset = {threshold = 12, phases = {{}, {}}}
for id = 1, 240 do
  local category = pick(CATEGORIES)
  local rule = {id = 9000 + id, category = category, score = 1 + random(4), patterns = {},
    target = category == "scanner" and "agent" or pick{"path", "path", "query", "query", "cookie", "body"},
    transforms = pick{{}, {"lower"}, {"decode", "lower"}, {"decode", "lower", "squeeze"}}}
  rule.operator = pick{"matches", "matches", "contains"}
  for i = 1, random(5) do
    if rule.operator == "contains" then
      rule.patterns[i] = word()
    else
      rule.patterns[i] = random(4) == 1 and pick(SIGNATURES[category]) or pick{"^/", "/", "[?&]"} .. word() .. pick{"%.php", "=%d+", "/"}
    end
  end
  if random(5) == 1 then rule.methods = {POST = true, PUT = true} end
  if random(40) == 1 then rule.action = "block" end
  table.insert(ruleset.phases[rule.target == "body" and 2 or 1], rule)
end
freeze(ruleset)

local transforms = {
  lower = string.lower,
  decode = function(s) return (s:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)) end,
  squeeze = function(s) return (s:gsub("%s+", " ")) end,
}

local function subject_of(rule, request, cache)
  local key = rule.target .. #rule.transforms
  local text = cache[key]
  if text == nil then
    text = request[rule.target]
    if text == nil then return nil end
    for _, name in ipairs(rule.transforms) do text = transforms[name](text) end
    cache[key] = text
  end
  return text
end

local function fires(rule, request, cache)
  if rule.methods and not rule.methods[request.method] then return false end
  local text = subject_of(rule, request, cache)
  if not text then return false end
  for _, pattern in ipairs(rule.patterns) do
    if string.find(text, pattern, 1, rule.operator == "contains") then return true end
  end
  return false
end

local function inspect(request)
  local score, alerts, cache = 0, {}, {}
  for _, phase in ipairs(ruleset.phases) do
    for _, rule in ipairs(phase) do
      local ok, fired = pcall(fires, rule, request, cache)
      if not ok then
        score = score + 1
      elseif fired then
        alerts[#alerts + 1] = rule.id
        if rule.action == "block" then return 403, alerts end
        score = score + rule.score
      end
    end
    if score >= ruleset.threshold then return 403, alerts end
  end
  return 200, alerts
end

local ATTACKS = {"1+UNION++SELECT+name", "%3Cscript%3Ealert(1)", "../../etc/passwd", "x';+--", "JavaScript:go"}
local requests = {}
for i = 1, 3000 do
  local method = pick{"GET", "GET", "GET", "POST", "PUT"}
  requests[i] = {method = method,
    path = random(25) == 1 and "/" .. word() .. ".php" or pick{"/shop/items/", "/api/v2/orders/", "/Blog/2026/"} .. random(99999),
    query = "?page=" .. random(40) .. "&q=" .. (random(15) == 1 and pick(ATTACKS) or pick{"red+shoes", "caf%C3%A9", "Winter+Coat"}),
    agent = random(60) == 1 and "sqlmap/1.7" or pick{"Mozilla/5.0 (X11; Linux x86_64) Firefox/133.0", "okhttp/4.12", "curl/8.1"},
    cookie = random(3) > 1 and "sid=" .. random(1e9) .. "; theme=dark" or nil,
    body = method ~= "GET" and "comment=Arrived+on+time&stars=" .. random(5) or nil}
  -- A parser's table where text was expected makes the rules for the body raise.
  if random(400) == 1 then requests[i].body = {} end
end

local function handle()
  local status, alerts = inspect(pick(requests))
  return status + #alerts + (alerts[1] or 0)
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
