-- Refuses the requests that rules.lua describes.
local rules = ujit.immutable(require "rules")

local tests = ujit.immutable{
  is = function(value, wanted) return value == wanted end,
  is_not = function(value, unwanted) return value ~= unwanted end,
  above = function(value, limit) return value > limit end,
  starts = function(value, prefix) return value:sub(1, #prefix) == prefix end,
}

-- An error here stops a reload, and the old workers go on.
for number, rule in ipairs(rules) do
  for _, condition in ipairs(rule.when) do
    assert(tests[condition[2]], ("rule %d: no test '%s'"):format(number, condition[2]))
  end
end

local function holds(rule, request)
  for _, condition in ipairs(rule.when) do
    if not tests[condition[2]](request[condition[1]], condition[3]) then return false end
  end
  return true
end

local function refusal(rules, request)
  for _, rule in ipairs(rules) do
    if holds(rule, request) then return rule.status end
  end
end

-- Once, for all the workers.
jit.prepare(refusal, rules)

local gate = {}

function gate.check()
  -- Each `ngx.var` is a call of nginx. The fields of a plain table can be indexed.
  local var = ngx.var
  local status = refusal(rules, { method = var.request_method, path = var.uri, role = var.http_role,
                                  size = tonumber(var.content_length) or 0 })
  if status then return ngx.exit(status) end
end

return gate
