-- An event bus calls 300 listeners through pcall, with varying numbers of arguments.
local listeners, state = {}, {count = 0}
for i = 1, 300 do
  local topic = "topic" .. i % 30
  listeners[topic] = listeners[topic] or {}
  table.insert(listeners[topic], assert(loadstring(([[local state = ... return function(a, b, ...)
    state.count = state.count + (a or %d) %% 7 + (b and 1 or 0) + select("#", ...) end]]):format(i)))(state))
end
local function emit(topic, ...)
  for _, listener in ipairs(listeners[topic]) do assert(pcall(listener, ...)) end
end
local arguments = {1, 2, 3, 4, 5, 6}
for n = 1, 300000 do emit("topic" .. n * 7 % 30, unpack(arguments, 1, n % 7)) end
print(state.count)
