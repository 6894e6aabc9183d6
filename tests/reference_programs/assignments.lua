-- Every pair of targets, with every pair of sources.
local TARGETS = {"a", "b", "up", "G", "t.x", "t[a]", "t[b]", "t"}
local SOURCES = {"a", "b", "up + a", "G", "t.x", "t[a]", "-b", "pair(b, a)", "...", "(a > b) or b"}
local TEMPLATE = [[
local up, pair = 0, function(...) return ... end
return function(...)
  local a, b, t = 1, 2, {10, 20, x = 30}
  local old = t
  up, G = 3, 4
  %s, %s = %s, %s
  return a, b, up, G, t == old or t, old.x, old[1], old[2]
end]]
for _, first in ipairs(TARGETS) do
  for _, second in ipairs(TARGETS) do
    for _, left in ipairs(SOURCES) do
      for _, right in ipairs(SOURCES) do
        print(first, second, left, right,
          loadstring(TEMPLATE:format(first, second, left, right))()(5, 6))
      end
    end
  end
end
