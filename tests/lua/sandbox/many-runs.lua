-- native only
local run = require("frostlua.sandbox").run
local function runs(from, to)
  for i = from, to do
    local source = ("global%d = {field = x} return x + %d"):format(i, i)
    local _, result = run(source, {env = {x = 1}, max_time = 100, max_memory = 100})
    assert(result == i + 1)
  end
  collectgarbage()
  return collectgarbage("count")
end
local before = runs(1, 10000)
local growth = runs(10001, 110000) - before
assert(growth < 1024, growth)
