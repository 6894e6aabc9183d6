-- native only
-- In the peeled loop `rest` can only be 0, and so is no argument. Its guards must know it too.
local has_jit, jit = pcall(require, "jit")
if has_jit then jit.opt.start("hotloop=8", "hotexit=9") end
local function run(rest)
  local sum = 0
  for i = 1, 60 do
    if i > 12 then sum = sum + (i * 3 + 1) * (i - 7) % 5 * 0 else rest = rest % -1 end
    sum = sum + rest
  end
  return sum
end
for _ = 1, 3 do assert(run(0) == 0) end
