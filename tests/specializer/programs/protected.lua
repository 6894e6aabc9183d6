-- pcall and xpcall around each rule.
local rules = freeze { { n = 1 }, { n = 2 }, { n = 3 } }
local function check(rule, input)
  if input.probe then return input.probe(rule.n) end
  if input.x == rule.n then error(input.thrown or "equal", input.level) end
  return input.x > rule.n, rule.n
end
local function explain(message) return tostring(message) .. " " .. levels "run" end
local function run(input)
  local all = {}
  for _, rule in ipairs(rules) do
    local ok, result, n = pcall(check, rule, input)
    all[#all + 1] = table.concat({ tostring(ok), tostring(result), tostring(n) }, " ")
    ok, result = xpcall(function() return check(rule, input) end, explain)
    all[#all + 1] = tostring(ok) .. " " .. tostring(result)
  end
  return table.concat(all, "; "), input.after.x
end
local function start(input) return (run(input)) end
for _ = 1, 4 do
  for _, input in ipairs {
    { x = 2 }, { x = 2, level = 2 }, { x = 2, level = 3 }, { x = 1, thrown = true }, {},
    { probe = function() return levels "run" end }, { probe = function() error("probe", 2) end },
    { probe = error },
  } do
    for x = 4, 12 do run { x = x, after = {} } end
    print(xpcall(function() start(input) end, function(message) return "outer " .. message end))
    input.after = {}
    print(start(input))
  end
end
