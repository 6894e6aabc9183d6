-- native only
-- The optimizer copies the body of a loop, and in the copy an index can be a constant that lies far
-- outside the array. That code never runs, but it must compile.
local TEMPLATE = [[
  local list, key, inside, found = {10, 20, 30}, 1, true, 0
  local other = {[OUTSIDE] = 1, 1, 1}
  for i = 1, LAST do
    if list[key] then found = found + 1 end
    other[key] = i
    if inside then key, inside = OUTSIDE, false else key, inside = 1, true end
  end
  return found
]]
for _, outside in ipairs{"0", "-1", "-100000000", "2^31", "2^45"} do
  -- The traced iteration must be one with the key inside, so both parities are tried.
  for _, start in ipairs{"1, true", "OUTSIDE, false"} do
    local source = TEMPLATE:gsub("1, true, 0", start .. ", 0"):gsub("%u+", {
      OUTSIDE = outside, LAST = 4000})
    assert(assert(loadstring(source))() == 2000)
  end
end
