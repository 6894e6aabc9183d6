-- A packet filter: 5,000 rules of networks and port ranges in chains that jump. The first match wins, and is counted.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 27000

local PORTS = {22, 25, 53, 80, 123, 443, 993, 3306, 5432, 6379, 8080, 8443}
local function address(a, b, c, d) return ((a * 256 + b) * 256 + c) * 256 + d end
local function host() return address(10, random(16), random(32), random(254)) end
local function network(bits)
  local size = 2 ^ (32 - bits)
  local first = math.floor(host() / size) * size
  return {first = first, last = first + size - 1}
end

local chains, count = {}, 0
local function new_chain(name, length, policy)
  local chain = {policy = policy}
  for i = 1, length do
    local port, kind = pick(PORTS), random(10)
    count = count + 1
    chain[i] = {number = count, protocol = pick{"tcp", "tcp", "tcp", "udp", "any"}, action = pick{"accept", "accept", "drop", "reject"},
      source = random(3) > 1 and network(pick{16, 20, 24}) or nil, destination = network(pick{22, 24, 24, 28, 32}),
      low = kind <= 7 and port or kind <= 9 and 1024 * random(30) or 0}
    chain[i].high = kind <= 7 and port or kind <= 9 and chain[i].low + 4095 or 65535
  end
  chains[name] = chain
  return chain
end
for zone = 1, 8 do new_chain("zone" .. zone, 250) end
local forward = new_chain("forward", 3000, "drop")
for zone = 1, 8 do
  local rule = forward[zone * 20]
  rule.action, rule.target, rule.protocol, rule.low, rule.high = "jump", "zone" .. zone, "any", 0, 65535
  rule.source, rule.destination = network(16), nil
end
forward[1] = {number = forward[1].number, protocol = "any", state = "established", low = 0, high = 65535, action = "accept"}
freeze(chains)

local hits = {}
local function inside(net, ip) return net == nil or (ip >= net.first and ip <= net.last) end

local function traverse(name, packet)
  local chain, i = chains[name], 1
  local ip, transport = packet.ip, packet.transport
  while chain[i] do
    local rule = chain[i]
    if (rule.protocol == "any" or rule.protocol == ip.protocol)
        and transport.port >= rule.low and transport.port <= rule.high
        and inside(rule.destination, ip.destination) and inside(rule.source, ip.source)
        and (not rule.state or rule.state == packet.state) then
      hits[rule.number] = (hits[rule.number] or 0) + 1
      if rule.action ~= "jump" then return rule.action, rule.number end
      local action, number = traverse(rule.target, packet)
      if action then return action, number end
    end
    i = i + 1
  end
  return chain.policy, 0
end

local packets = {}
for i = 1, 20000 do
  packets[i] = {state = random(3) == 1 and "established" or "new",
    ip = {source = host(), destination = host(), protocol = pick{"tcp", "tcp", "tcp", "udp"}},
    transport = {port = random(5) > 1 and pick(PORTS) or random(65535)}}
end

local function handle()
  local action, number = traverse("forward", pick(packets))
  return #action + number + (hits[number] or 0)
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
