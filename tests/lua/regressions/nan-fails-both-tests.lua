-- native only
-- NaN fails a comparison and also its opposite.
local values, above, within = {}, 0, 0
for i = 1, 100000 do values[i] = i > 90000 and 0 / 0 or i % 7 + 0.5 end
for i = 1, #values do
  local v = values[i]
  if v > 10.5 then above = above + 1 end
  if v <= 10.5 then within = within + 1 end
end
print(above, within)
