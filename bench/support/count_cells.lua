-- Counts visits to the cells of a grid: nearly every key is there already.
return [[
  local visits, x, y, state = NEW_MAP, 0, 0, 1
  for _ = 1, 5000000 do
    state = state * 16807 % 2147483647
    x, y = (x + state % 3 - 1) % 100, (y + state % 7 - 3) % 100
    visits[KEY(x, y)] = (visits[KEY(x, y)] or 0) + 1
  end
  print(visits[KEY(0, 0)], visits[KEY(50, 50)])
]]
