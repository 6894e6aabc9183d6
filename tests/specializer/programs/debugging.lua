-- Locals can be read and set, and hooks see every line, in the middle of a walk.
local rules = freeze { { n = 1 }, { n = 2 }, { n = 3 } }
local function weigh(rule, probe, ...)
  local double, kind = rule.n * 2, type(probe)
  probe()
  return double + #kind + select("#", ...)
end
local function run(probe)
  local sum, unused = 0, "kept"
  for i = 1, #rules do
    sum = sum + weigh(rules[i], probe, i, i)
  end
  return sum, unused
end
local function at_second(action)
  local calls = 0
  local function probe() calls = calls + 1 if calls == 2 then action() end end
  for _ = 1, 40 do run(function() end) end
  print(run(probe))
end

at_second(function()
  for level = 3, 4 do
    for index = 1, 7 do
      local name, value = debug.getlocal(level, index)
      if name and name ~= "arg" and name:sub(1, 1) ~= "(" then
        print(name, type(value) == "table" and value.n or type(value) == "function" or value)
      end
    end
  end
end)
at_second(function() print(debug.setlocal(3, 4, 1000), debug.getlocal(3, 4)) end)
at_second(function() print(debug.setlocal(4, 2, 5000), debug.setlocal(4, 3, "set")) end)
at_second(function()
  local events = 0
  debug.sethook(function(event, line)
    events = events + 1
    print(event, line)
    if events == 16 then debug.sethook() end
  end, "crl")
end)
