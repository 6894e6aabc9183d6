-- An order that is not one may fail, but it loses no item and reads nothing outside the table.
local function numbers(count)
  local list = {}
  for i = 1, count do list[i] = i * 7 % count + 1 end
  return list
end

local ok, message = pcall(table.sort, numbers(30), function() return true end)
assert(not ok and message:find("invalid order function for sorting"))

for seed = 1, 20 do
  math.randomseed(seed)
  local list = numbers(30)
  ok, message = pcall(table.sort, list, function() return math.random(3) > 1 end)
  assert(ok or message:find("invalid order function for sorting"))
  local sum = 0
  for _, number in pairs(list) do sum = sum + number end
  assert(sum == 465)
end

-- The comparator may do anything to the table.
for _, damage in ipairs{
  table.clear, table.remove, function(t) t[1] = "text" end, function(t) t[#t + 1] = 0.5 end,
  function(t) setmetatable(t, {__mode = "v"}) end, function(t) table.swap(t, {}) end,
} do
  local list, calls = numbers(30), 0
  ok, message = pcall(table.sort, list, function(a, b)
    calls = calls + 1
    if calls > 5 then damage(list) end
    return a < b
  end)
  assert(calls > 5 and (ok or message:find("attempt to compare")), message)
end
