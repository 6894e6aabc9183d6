-- native only
-- In the optimizer's copy of a loop's body, a factor can be a constant whose square overflows.
local TEMPLATE = [[
  local list, factor, odd = {1, 2}, START, 0
  for i = 1, 4000 do
    if factor * factor < 2 then odd = odd + 1 end
    if list[factor] then factor = LARGE else factor = 1 end
  end
  return odd
]]
for _, large in ipairs{"94906267", "2147483647", "1099511627776"} do
  -- The traced iteration must be one with the small factor, so both parities are tried.
  for _, start in ipairs{"1", large} do
    local source = TEMPLATE:gsub("%u+", {START = start, LARGE = large})
    assert(assert(loadstring(source))() == 2000)
  end
end
