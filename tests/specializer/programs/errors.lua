-- Messages, levels and tracebacks are those of the original functions.
local function fail(level) error("failed", level) end
local function relay(level) return fail(level) end
local actions = freeze {
  compare = function(rule, input) return input.size > rule.limit end,
  join = function(rule, input) return rule.name .. input.text .. "!" end,
  method = function(rule, input) return input.text:rep(input.count) end,
  raise = function(rule, input) if input.level then return (relay(input.level)) end end,
  call = function(rule, input) return input.callback(rule.name) end,
  loop = function(rule, input) for _ = 1, input.count do end end,
}
local rules = {}
for i, action in ipairs { "compare", "join", "method", "raise", "call", "loop" } do
  rules[i] = { action = action, limit = i, name = "r" .. i }
end
freeze(rules)
local function apply(rule, input)
  local result = actions[rule.action](rule, input)
  return result
end
local function run(input)
  for _, rule in ipairs(rules) do apply(rule, input) end
  return "done"
end
local function input(key, value)
  local t = { size = 1, text = "t", count = 1, callback = tostring }
  t[key] = value
  return t
end
local function start(t) return (run(t)) end
for _ = 1, 3 do
  for _, odd in ipairs {
    input("size", nil), input("size", "x"), input("text", {}), input("text", 5), input("count", {}),
    input("callback", nil), input("callback", math.floor), input("callback", function() error("up", 2) end),
    input("callback", function() error("up", 3) end), input("callback", function() print(levels "run") end),
    input("callback", setmetatable({}, { __call = function() print(levels "run") end })),
    input("level", 1), input("level", 2), input("level", 3), input("level", 4), input("level", 5),
  } do
    warm(run, input("other"))
    print(pcall(start, odd))
    print(xpcall(function() start(odd) end, function(message) return message .. levels "run" end))
    local thread = coroutine.create(start)
    print(coroutine.resume(thread, odd))
    print(debug.traceback(thread))
  end
end
