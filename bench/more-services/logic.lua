-- 80 underwriting rules in the style of JSON logic: nested and, or, not and if, dotted paths, and operators that take varargs.
local freeze = ujit and ujit.immutable or function(t) return t end
local scale = tonumber(arg and arg[1]) or 1

local seed = 20270102
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
local function pick(list) return list[random(#list)] end
local REQUESTS = 7000

local NUMBERS = {"applicant.age", "applicant.score", "applicant.job.months", "loan.amount", "loan.term", "history.late"}
local WORDS = {"applicant.address.state", "applicant.job.kind", "loan.purpose"}
local function var(path) return {var = path} end
local function word() return "w" .. random(8) end

local function quantity()
  local kind = random(8)
  if kind == 1 then return {["+"] = {var(pick(NUMBERS)), var(pick(NUMBERS)), -random(100)}} end
  if kind == 2 then return {max = {var(pick(NUMBERS)), {["*"] = {var(pick(NUMBERS)), 0.5}}}} end
  return var(pick(NUMBERS))
end
local function expression(depth)
  local kind = depth == 0 and 4 + random(6) or random(6)
  if kind <= 3 then
    local terms = {}
    for i = 1, 1 + random(2) do terms[i] = expression(depth - 1) end
    return {[kind == 3 and "or" or "and"] = terms}
  elseif kind == 4 then return {["!"] = {expression(depth - 1)}}
  elseif kind == 5 then return {["=="] = {var(pick(WORDS)), word()}}
  elseif kind == 6 then return {[">"] = {quantity(), random(100)}}
  elseif kind == 7 then return {["<="] = {random(50), quantity(), 50 + random(50)}}
  elseif kind == 8 then return {["in"] = {var(pick(WORDS)), {word(), word(), word()}}}
  elseif kind == 9 then return {some = {var("history.accounts"), {[">"] = {var("balance"), random(100)}}}}
  end
  return {["=="] = {var("applicant.guarantor.kind"), word()}}
end
local rules = {}
for i = 1, 80 do rules[i] = {["if"] = {expression(3), random(50), expression(1), -random(10), 0}} end
freeze(rules)

local operations = {
  ["=="] = function(a, b) return a == b end,
  [">"] = function(a, b) return a > b end,
  ["<="] = function(a, b, c) return a <= b and (c == nil or b <= c) end,
  ["!"] = function(a) return not a end,
  ["*"] = function(a, b) return a * b end,
  max = math.max,
  ["+"] = function(...)
    local total = 0
    for i = 1, select("#", ...) do total = total + select(i, ...) end
    return total
  end,
  ["in"] = function(needle, list)
    for _, item in ipairs(list) do if item == needle then return true end end
    return false
  end,
}

local function apply(logic, data)
  if type(logic) ~= "table" or logic[1] ~= nil then return logic end
  local op, operands = next(logic)
  if op == "var" then
    for key in operands:gmatch("[^.]+") do
      if type(data) ~= "table" then return nil end
      data = data[key]
    end
    return data
  elseif op == "and" or op == "or" then
    local value
    for _, operand in ipairs(operands) do
      value = apply(operand, data)
      if (op == "and") == not value then break end
    end
    return value
  elseif op == "if" then
    for i = 1, #operands - 1, 2 do
      if apply(operands[i], data) then return apply(operands[i + 1], data) end
    end
    return apply(operands[#operands], data)
  elseif op == "some" then
    for _, item in ipairs(apply(operands[1], data)) do
      if apply(operands[2], item) then return true end
    end
    return false
  end
  local values = {}
  for i, operand in ipairs(operands) do values[i] = apply(operand, data) end
  return assert(operations[op], op)(unpack(values, 1, #operands))
end

local applications = {}
for i = 1, 3000 do
  local accounts = {}
  for a = 1, random(4) - 1 do accounts[a] = {balance = random(100)} end
  applications[i] = {loan = {amount = random(100), term = random(100), purpose = word()}, history = {late = random(100), accounts = accounts},
    applicant = {age = 17 + random(70), score = random(100), address = {state = word()}, job = {kind = word(), months = random(100)},
      guarantor = random(4) == 1 and {kind = word()} or nil}}
end

local function handle()
  local application, points = pick(applications), 1000
  for _, rule in ipairs(rules) do points = points + apply(rule, application) end
  return points
end

-- A harness may define SERVE to time the requests one by one.
local serve = SERVE or function(count, handler)
  local sum = 0
  for i = 1, count do sum = (sum * 31 + handler(i)) % 1000000007 end
  return sum
end
print(string.format("%.0f", serve(math.floor(REQUESTS * scale), handle)))
