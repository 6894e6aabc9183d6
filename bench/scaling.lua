-- Jobs whose time and memory must grow no faster than their size: scaling.lua CASE FACTOR
local cases = {}

function cases.source(factor)
  local lines = {"local t = {}"}
  for i = 1, 20000 * factor do
    lines[#lines + 1] = ("if t[%d] ~= 'v%d' then t[%d] = {%d.5} end"):format(i, i, i, i)
  end
  return #assert(loadstring(table.concat(lines, "\n") .. " return t"))()
end

function cases.array(factor)
  local t = {}
  for i = 1, 2e6 * factor do t[i] = i * 0.5 end
  return #t
end

function cases.hash(factor)
  local t, sum = {}, 0
  for i = 1, 2e5 * factor do t["key" .. i] = i end
  for _, value in pairs(t) do sum = sum + value end
  return sum
end

function cases.string(factor)
  local text = ""
  for i = 1, 5e5 * factor do text = text .. "word " .. i .. " " end
  return select(2, text:upper():gsub("%d+", "<%0>"))
end

function cases.coroutines(factor)
  local threads, sum = {}, 0
  local function count(n) while true do n = n + coroutine.yield(n) end end
  for i = 1, 1e5 * factor do threads[i] = coroutine.wrap(count) end
  for _ = 1, 3 do
    for i = 1, #threads do sum = sum + threads[i](1) end
  end
  return sum
end

function cases.finalizers(factor)
  local count, last = 0, nil
  local counting = {__gc = function() count = count + 1 end}
  for _ = 1, 2e5 * factor do last = setmetatable({next = last}, counting) end
  last = nil
  collectgarbage()
  return count
end

-- These two keep nothing, so their memory must not grow at all.
function cases.chunks(factor)
  -- Or the thresholds would rise with the code loaded, and soon nothing would be compiled.
  local has_jit, jit = pcall(require, "jit")
  if has_jit then jit.opt.start("hotloop=1000") end
  local sum = 0
  for i = 1, 2000 * factor do
    local source = "local sum = 0 for i = 1, 3000 do sum = sum + i %% %d end return sum"
    sum = sum + loadstring(source:format(i))()
  end
  return sum
end

function cases.sandboxes(factor)
  local run, sum = require("frostlua.sandbox").run, 0
  local options = {env = {x = 1}, max_time = 10, max_memory = 10}
  for _ = 1, 1e5 * factor do sum = sum + select(2, run("return x + 1", options)) end
  return sum
end

print(cases[arg[1]](tonumber(arg[2])))
