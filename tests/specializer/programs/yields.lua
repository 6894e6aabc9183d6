-- A coroutine is suspended in an inlined call, while the residual stays valid and while it does not.
local rules = freeze { { n = 1 }, { n = 2 }, { n = 3 } }
local factor = 1
local function ask(rule, input)
  local answer = coroutine.yield(rule.n)
  return answer * factor + input.base
end
local function run(input)
  local sum = 0
  for _, rule in ipairs(rules) do sum = sum + ask(rule, input) end
  return sum
end
local function drive(between)
  local thread = coroutine.create(run)
  local ok, value = coroutine.resume(thread, { base = 10 })
  while coroutine.status(thread) == "suspended" do
    ok, value = coroutine.resume(thread, between(thread, value))
  end
  return ok, value
end
local function plain(_, value) return value end
for _, between in ipairs {
  function(thread, value) print(debug.traceback(thread)) return value end,
  function(thread, value) debug.setlocal(thread, 2, 2, 100) return value end,
  function(_, value) return value < 2 and value or nil end,
  function(_, value) if value == 2 then factor = 7 end return value end,
} do
  for _ = 1, 20 do drive(plain) end
  print(drive(between))
end
