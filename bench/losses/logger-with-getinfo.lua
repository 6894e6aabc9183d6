-- A logger finds its caller's line with debug.getinfo, and adds a traceback to warnings.
local size = 0
local function log(level, text)
  local info = debug.getinfo(2, "Sl")
  size = size + info.currentline + #text
  if level == "warn" and debug.traceback(text, 2):find("traceback", 1, true) then size = size + 1 end
end
local function price(order)
  log("debug", "pricing")
  if order.units > 45 then log("warn", "large order") end
  return order.units * 3
end
local function handle(i)
  log("info", "request")
  local total = price({units = i % 50}) + 1
  log("debug", "done")
  return total
end
local sum = 0
for i = 1, 600000 do sum = sum + handle(i) end
print(sum, size)
