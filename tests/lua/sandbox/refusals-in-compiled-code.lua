-- native only
-- A request that is small while the loop is compiled, and then too large, fails in its own pcall.
local run = require("frostlua.sandbox").run

local function refuses(request, small, large)
  local ok, refusals = run([[
    local sizes, refusals = {}, 0
    for i = 1, 5000 do sizes[i] = i > 4990 and large or small end
    for i = 1, #sizes do
      local ok, result = pcall(function(size) return ]] .. request .. [[ end, sizes[i])
      kept = result
      if not ok and result == "not enough memory" then refusals = refusals + 1 end
    end
    return refusals
  ]], {max_memory = 16, env = {small = small, large = large}})
  assert(ok and refusals == 10, request .. ": " .. tostring(refusals))
end

local huge = ("x"):rep(3e7)
refuses("table.new(size, 0)", 3, 1e7)
refuses("('<%s>'):format(size)", "ab", huge)
refuses("('%d %s%s'):format(1, size, size)", "ab", huge)
refuses("('text'):gmatch(size)", "^ab", "^" .. huge)
