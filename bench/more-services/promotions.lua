-- 400 promotions on a cart, with any, all and filter. Each is frozen, in a mutable list that campaigns enter and leave.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 8000

local function any(list, test)
  for _, item in ipairs(list) do if test(item) then return true end end
  return false
end
local function all(list, test)
  return not any(list, function(item) return not test(item) end)
end
local function filter(list, test)
  local kept = {}
  for _, item in ipairs(list) do if test(item) then kept[#kept + 1] = item end end
  return kept
end
local function sum(list, measure)
  local total = 0
  for _, item in ipairs(list) do total = total + measure(item) end
  return total
end
local function line_total(line) return line.product.cents * line.quantity end

local TIERS, CHANNELS = {"guest", "member", "silver", "gold"}, {"web", "app", "store"}
local catalog = {}
for i = 1, 2000 do catalog[i] = {category = "category" .. random(60), brand = "brand" .. random(80), cents = 99 + random(9000)} end
freeze(catalog)

local function new_promotion(id)
  local conditions = {pick{{type = "coupon", code = "SAVE" .. random(150)}, {type = "tier", tiers = {pick(TIERS)}},
    {type = "store", id = random(40)}, {type = "store", id = random(40)}}}
  for i = 2, random(3) do
    conditions[i] = pick{{type = "minimum", cents = 1000 * random(40)}, {type = "channel", name = pick(CHANNELS)},
      {type = "contains", category = "category" .. random(60)}, {type = "days", from = random(15), to = 14 + random(16)}}
  end
  return freeze{id = id, conditions = conditions, exclusive = random(15) == 1,
    scope = pick{{}, {category = "category" .. random(60)}, {brand = "brand" .. random(80)}},
    reward = pick{{type = "percent", rate = 5 * random(5)}, {type = "amount", cents = 100 * random(10)}, {type = "free", every = 1 + random(3)}}}
end
local running = {}
for id = 1, 400 do running[id] = new_promotion(id) end

local checks = {
  coupon = function(c, cart) return cart.coupon == c.code end,
  tier = function(c, cart) return any(c.tiers, function(tier) return tier == cart.customer.tier end) end,
  store = function(c, cart) return cart.store == c.id end,
  channel = function(c, cart) return cart.channel == c.name end,
  days = function(c, cart) return c.from <= cart.day and cart.day <= c.to end,
  minimum = function(c, cart) return sum(cart.lines, line_total) >= c.cents end,
  contains = function(c, cart) return any(cart.lines, function(line) return line.product.category == c.category end) end,
}
local rewards = {
  percent = function(r, lines) return math.floor(sum(lines, line_total) * r.rate / 100) end,
  amount = function(r, lines) return math.min(r.cents, sum(lines, line_total)) end,
  free = function(r, lines) return sum(lines, function(line) return math.floor(line.quantity / r.every) * line.product.cents end) end,
}

local function offers_for(cart)
  local offers = {}
  local eligible = filter(running, function(promotion)
    return all(promotion.conditions, function(c) return checks[c.type](c, cart) end)
  end)
  for _, promotion in ipairs(eligible) do
    local lines = filter(cart.lines, function(line)
      for field, wanted in pairs(promotion.scope) do
        if line.product[field] ~= wanted then return false end
      end
      return true
    end)
    local cents = rewards[promotion.reward.type](promotion.reward, lines)
    if cents > 0 then table.insert(offers, {promotion = promotion, cents = cents}) end
  end
  table.sort(offers, function(a, b)
    if a.cents ~= b.cents then return a.cents > b.cents end
    return a.promotion.id < b.promotion.id
  end)
  return offers
end

local carts = {}
for i = 1, 3000 do
  carts[i] = {lines = {}, store = random(40), channel = pick(CHANNELS), day = random(30), customer = {tier = pick(TIERS)},
    coupon = random(4) == 1 and "SAVE" .. random(150) or nil}
  for l = 1, random(7) do carts[i].lines[l] = {product = pick(catalog), quantity = random(random(4))} end
end

local function handle(i)
  if i % 2000 == 0 then
    table.remove(running, random(#running))
    table.insert(running, new_promotion(400 + i))
  end
  local discount = 0
  for rank, offer in ipairs(offers_for(pick(carts))) do
    if rank == 1 or not offer.promotion.exclusive then discount = discount + offer.cents end
    if rank == 3 or offer.promotion.exclusive then break end
  end
  return discount
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
