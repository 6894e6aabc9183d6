-- native only
-- A frame passes a join with all its state: inlined or not,
-- in a coroutine, and on the way to an error.
local function pick(i, ...)
  local kept, extra = {i}, select("#", ...)
  local function get() return kept[1] + extra end
  if i % 3 == 0 then return get(), ... end
  if i % 5 == 0 then error({code = get()}) end
  if i % 7 == 0 then extra = coroutine.yield(i) end
  for j = 1, i % 4 do extra = extra + j / 2 end
  return get()
end

local function total()
  local step, sum = coroutine.wrap(function()
    local sum = 0
    for i = 1, 30000 do
      local succeeded, result, more = pcall(pick, i, i % 11)
      sum = sum + (succeeded and result + (more or 0) or -result.code)
    end
    return nil, sum
  end), 0
  while true do
    local yielded, result = step(sum % 13)
    if not yielded then return sum + result end
    sum = sum + yielded
  end
end

local jit = require "jit"
local compiles = jit.status()
jit.off()
local expected = total()
if compiles then jit.on() end
for _, guards in ipairs{0, 2, 16} do
  jit.opt.start("copy_length=0", "hotexit=3", "join_guards=" .. guards)
  jit.flush()
  assert(total() == expected)
end
