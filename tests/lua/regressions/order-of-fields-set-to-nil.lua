-- native only
-- The order of `pairs` is the same in the interpreter and in traces, also where a store has seen
-- too many shapes to guard on them.
local function order(first_key)
  local t = {[first_key] = true}
  t.early = nil
  t.late = true
  t.early = true
  local keys = ""
  for key in pairs(t) do
    if key ~= first_key then keys = keys .. key end
  end
  return keys
end

local first_keys = {}
for i = 1, 12 do first_keys[i] = "key" .. i end
local expected = order(first_keys[1])
for i = 1, 10000 do assert(order(first_keys[i % 12 + 1]) == expected) end
