-- Shipping quotes from decision tables of 20 to 1,200 rows with hit policies. The request picks the carrier, and one table feeds the next.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 160000

local ANY = "-"
local SERVICES, GOODS = {"economy", "standard", "express"}, {"general", "fragile", "battery", "liquid", "food"}
local function country() return "C" .. random(random(30)) end
local function sometimes(cell) return random(3) == 1 and ANY or cell end
local function between(limit, width)
  local from = random(limit) - 1
  return {from = from, to = from + random(width)}
end

local function decision(policy, inputs, output, count, new_row)
  local rows = {}
  for i = 1, count do rows[i] = new_row() end
  return {policy = policy, inputs = inputs, output = output, rows = rows}
end

local carriers = {}
for name, size in ("post=300 road=600 air=1200 courier=120"):gmatch("(%a+)=(%d+)") do
  carriers[name] = {
    decision("first", {"origin", "destination"}, "zone", 90, function() return {sometimes(country()), country(), random(9)} end),
    decision("min", {"zone", "service", "kilos", "volume"}, "base", tonumber(size), function()
      return {random(9), pick(SERVICES), between(60, 25), sometimes(between(100, 80)), 400 + random(6000)}
    end),
    decision("sum", {"goods", "value", "residential"}, "surcharge", 20, function()
      return {{one_of = {pick(GOODS), pick(GOODS)}}, sometimes({from = 50 * random(20)}), sometimes(random(2) == 1), 25 * random(20)}
    end),
    decision("collect", {"destination", "goods", "value"}, "documents", 60, function()
      return {country(), sometimes({except = pick(GOODS)}), sometimes({from = 100 * random(8)}), "form" .. random(30)}
    end),
  }
end
freeze(carriers)

local function cell_accepts(cell, value)
  if cell == ANY then return true end
  if type(cell) ~= "table" then return cell == value end
  if value == nil then return false end
  if cell.except then return value ~= cell.except end
  if cell.one_of then
    for i = 1, #cell.one_of do
      if cell.one_of[i] == value then return true end
    end
    return false
  end
  return value >= cell.from and value < (cell.to or math.huge)
end

local aggregate = {
  first = function(hits) return hits[1] end,
  collect = function(hits) return hits end,
  min = function(hits) return hits[1] and math.min(unpack(hits)) end,
  sum = function(hits)
    local total = 0
    for i = 1, #hits do total = total + hits[i] end
    return total
  end,
}

local function decide(t, facts)
  local hits, width = {}, #t.inputs
  for r = 1, #t.rows do
    local row, column = t.rows[r], 1
    while column <= width and cell_accepts(row[column], facts[t.inputs[column]]) do column = column + 1 end
    if column > width then
      hits[#hits + 1] = row[width + 1]
      if t.policy == "first" then break end
    end
  end
  return aggregate[t.policy](hits)
end

local function quote(parcel)
  local facts = setmetatable({}, {__index = parcel})
  for _, t in ipairs(carriers[parcel.carrier]) do
    facts[t.output] = decide(t, facts)
    if facts[t.output] == nil then return nil, "no " .. t.output end
  end
  return facts.base + facts.surcharge, facts.documents
end

local parcels = {}
for i = 1, 5000 do
  parcels[i] = {carrier = pick{"post", "post", "road", "air", "courier"}, origin = country(), destination = country(), service = pick(SERVICES),
    kilos = random(600) / 10, volume = random(150), goods = pick(GOODS), value = random(1200), residential = random(2) == 1}
end

local function handle()
  local cents, details = quote(pick(parcels))
  return (cents or 0) + #details
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
