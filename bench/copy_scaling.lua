-- Prints how the time of each call grows with its argument. It runs only on frostlua.
local function seconds_for(action, argument, turns)
  collectgarbage()
  local start = os.clock()
  for _ = 1, turns do action(argument) end
  return os.clock() - start
end

local function best_of_three(measure, ...)
  return math.min(measure(...), measure(...), (measure(...)))
end

local function tree(count)
  local nodes = {{id = 1}}
  for i = 2, count do
    nodes[i] = {id = i}
    table.insert(nodes[math.floor((i + 2) / 4)], nodes[i])
  end
  return nodes[1]
end

local function nanoseconds_per_table(action, count)
  return seconds_for(action, tree(count), 1) / count * 1e9
end

local function nanoseconds_per_call(action, count)
  local items, turns = {}, 2000000
  for i = 1, count do items[i] = i end
  local first_result = action(items)
  local seconds = seconds_for(action, items, turns)
  assert(#first_result == count)
  return seconds / turns * 1e9
end

local function report(name, action, measure, unit, small, large)
  print(("%-17s %7d: %6.1f  %7d: %6.1f  ns per %s"):format(
    name, small, best_of_three(measure, action, small),
    large, best_of_three(measure, action, large), unit))
end

report("ujit.immutable", ujit.immutable, nanoseconds_per_table, "table", 100000, 1000000)
report("table.frozencopy", table.frozencopy, nanoseconds_per_table, "table", 100000, 1000000)
report("table.clone", table.clone, nanoseconds_per_call, "call", 1000, 1000000)
report("table.snapshot", table.snapshot, nanoseconds_per_call, "call", 1000, 1000000)
