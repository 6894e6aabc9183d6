-- repo: api7/lua-resty-expr
-- 300 feature flags of 2 to 4 conditions, all evaluated for each request. An eighth of the
-- conditions are regular expressions, or else compare the host.
local freeze = ujit and ujit.immutable or function(t) return t end
local seed = 42
local function rand(n) -- 1..n, the same on every VM
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[rand(#list)] end
package.loaded["resty.ipmatcher"] = {}
local expr = require "resty.expr.v1"

local countries = { "US", "DE", "FR", "GB", "JP", "BR", "IN", "CA", "AU", "ES", "IT", "NL" }
local plans = { "free", "pro", "team", "enterprise" }
local methods = { "GET", "GET", "GET", "POST", "PUT", "DELETE" }
local services = { "users", "orders", "billing", "search", "media", "admin", "cart", "auth" }
local function condition(has_regexes)
  local kind = rand(8)
  if kind == 1 then return { "country", "in", { pick(countries), pick(countries), pick(countries) } }
  elseif kind == 2 then return { "plan", "==", pick(plans) }
  elseif kind == 3 then return { "method", "==", pick(methods) }
  elseif kind == 4 then return { "version", ">=", rand(50) }
  elseif kind == 5 then return { "bucket", "<", rand(100) }
  elseif kind == 6 and has_regexes then return { "uri", "~~", "^/regexes/" .. pick(services) }
  elseif kind == 6 then return { "host", "==", "tenant" .. rand(20) .. ".test" }
  elseif kind == 7 then return { "country", "~=", pick(countries) }
  else return { "OR", { "plan", "==", pick(plans) }, { "size", ">", rand(5000) } } end
end

local function enabled(flags, request)
  local sum = 0
  for i, flag in ipairs(flags) do
    if flag:eval(request) then sum = sum + i end
  end
  return sum
end

local function handler(has_regexes)
  local flags = {}
  for i = 1, 300 do
    local rule = {}
    for j = 1, 1 + rand(3) do rule[j] = condition(has_regexes) end
    flags[i] = assert(expr.new(rule))
  end
  freeze(flags)
  return function()
    local var = ngx.var
    ngx.say(enabled(flags, {
      country = var.http_country, plan = var.http_plan, method = var.request_method, uri = var.uri,
      host = var.host, version = tonumber(var.arg_version), bucket = tonumber(var.arg_bucket),
      size = tonumber(var.arg_size) }))
  end
end

return { with_regexes = handler(true), plain = handler(false) }
