-- native only
-- What only a weak table holds does not count toward a memory limit, but its strong half does.
local sandbox = require "frostlua.sandbox"
for _, size in ipairs{100, 1e5, 1.5e6} do
  assert(sandbox.run([[
    local ballast, cache = ("x"):rep(11 * 2^20), setmetatable({}, {__mode = "v"})
    for i = 1, 6e7 / (size + 200) do cache[i] = {("x"):rep(size)} end
    return #ballast]], {env = {size = size}, max_memory = 16}))

  local ok, message = sandbox.run([[
    local cache = setmetatable({}, {__mode = "k"})
    for i = 1, 6e7 / size do cache[i] = {("x"):rep(size)} end
  ]], {env = {size = size}, max_memory = 16})
  assert(not ok and message == "not enough memory", message)
end
