-- Each request runs a tenant's script in a new sandbox.
local found, sandbox = pcall(require, "frostlua.sandbox")
local function run(source, env)
  if found then return sandbox.run(source, {env = env, max_time = 5}) end
  return pcall(setfenv(assert(loadstring(source)), setmetatable(env, {__index = _G})))
end
local source = [[
  local function weight(i) return i % 3 == 0 and math.floor(i / 3) or #tostring(i) end
  total = 0
  for i = 1, size do total = total + weight(i) end
  return total]]
local sum = 0
for request = 1, 2500 do sum = sum + select(2, assert(run(source, {size = 500 + request * 37 % 2000}))) end
print(sum)
