-- A full collection in specialized code that has yielded leaves the frames of its resumer alone.
local rules = {}
for i = 1, 150 do rules[i] = {limit = {value = i}, pauses = i == 3, collects = i == 5} end
ujit.immutable(rules)

local function score(size, is_last)
  local a, b, c, sum = size + 1, size + 2, size + 3, 0
  for _, rule in ipairs(rules) do
    if rule.pauses then coroutine.yield() end
    if rule.collects then collectgarbage(is_last and "collect" or "count") end
    sum = sum + rule.limit.value * size
  end
  return sum + a + b + c
end

local function finish(thread, size)
  local one, two, three, four, five, six = "one", "two", "three", "four", "five", "six"
  assert(coroutine.resume(thread, size, size > 30))
  local _, result = coroutine.resume(thread)
  assert(one .. two .. three .. four .. five .. six == "onetwothreefourfivesix")
  return result
end

for size = 1, 36 do
  assert(finish(coroutine.create(score), size) == 11328 * size + 6)
end
