-- native only
-- A string that a trace makes gets its hash on first use, after the tracer has seen it without one.
local squares = {}
for i = 1, 20 do squares["k" .. i] = i * i end
table.freeze(squares)

local sum = 0
for i = 1, 4000 do sum = sum + squares["k" .. i % 20 + 1] end
assert(sum == 200 * 2870)

local matches = 0
for i = 1, 4000 do
  local key = "k" .. i % 20 + 1
  if key ~= "k0" and squares[key] and key ~= "k21" then matches = matches + 1 end
end
assert(matches == 4000)
