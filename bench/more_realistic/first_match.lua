-- An access list of 300 entries, of which the first that matches a request decides.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(13)

local METHODS, ZONES = { "GET", "POST", "PUT", "DELETE" }, { "office", "home", "partner", "cloud" }
local entries = {}
for i = 1, 300 do
  local low = random(60000)
  entries[i] = { method = random(3) > 1 and METHODS[random(4)] or nil,
                 zone = random(2) == 1 and ZONES[random(4)] or nil,
                 ports = { low, low + random(1500) }, level = random(5),
                 verdict = random(3) == 1 and "deny" or "allow" }
end
freeze(entries)

local function decide(request)
  for i = 1, #entries do
    local entry = entries[i]
    if request.port >= entry.ports[1] and request.port <= entry.ports[2] and
        (not entry.method or entry.method == request.method) and
        (not entry.zone or entry.zone == request.zone) and request.level >= entry.level then
      return entry.verdict, i
    end
  end
  return "deny", 0
end

local requests = {}
for i = 1, 5000 do
  local line = ("%s %s"):format(METHODS[random(4)], ZONES[random(4)])
  local method, zone = line:match("(%S+) (%S+)")
  requests[i] = { method = method, zone = zone, port = random(61000), level = random(6) }
end
local checksum = 0
for _ = 1, 200 do
  for i = 1, #requests do
    local verdict, number = decide(requests[i])
    checksum = (checksum * 31 + #verdict + number) % 1000000007
  end
end
print(checksum)
