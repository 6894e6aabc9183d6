-- native only
-- A jump back into a loop wants a constant where the optimizer knows that it has 0 or 1.
local has_jit, jit = pcall(require, "jit")
if has_jit then jit.opt.start("hotloop=9", "function_threshold=40", "hotexit=4") end
local text = "a"
items = {}
for j = 42, 1, -1 do items[j] = j end
local function step(i)
  for j in ipairs(items) do
    if j > 8 then break end
    if #text < 900 then text = text .. text:sub(i % 7 - 2, i):sub(i % -4, i % 4 - 2):sub(i, 0) end
  end
  if i < 40 then return step(i + 1) end
end
step(1)
assert(text == "a")
