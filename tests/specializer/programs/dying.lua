-- A coroutine dies in a call that its residual has not inlined, and keeps its stack.
local rules = {}
for i = 1, 20 do rules[i] = { limit = i } end
freeze(rules)
local function exceeds(rule, input) return input.measure(input) > rule.limit end
local function score(input)
  local count = 0
  for _, rule in ipairs(rules) do
    if exceeds(rule, input) then count = count + 1 end
  end
  return count
end
local function size(input) return input.size end
local function fail() error("failed") end
local function fail_deeper() return (fail()) end
for _, measure in ipairs { fail, fail_deeper } do
  warm(score, { measure = size, size = 10 })
  local thread = coroutine.create(score)
  print(coroutine.resume(thread, { measure = measure }))
  print(debug.traceback(thread))
end
