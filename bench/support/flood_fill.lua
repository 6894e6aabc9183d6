-- A breadth-first search of a grid with walls: a quarter of the keys are new.
return [[
  local DX, DY, SIZE, total = {1, -1, 0, 0}, {0, 0, 1, -1}, 400, 0
  for round = 1, 10 do
    local seen, xs, ys, head = NEW_MAP, {round}, {0}, 1
    seen[KEY(round, 0)] = true
    while xs[head] do
      for direction = 1, 4 do
        local x, y = xs[head] + DX[direction], ys[head] + DY[direction]
        if x >= 0 and x < SIZE and y >= 0 and y < SIZE and (x * 7 + y * y) % 13 ~= round
            and not seen[KEY(x, y)] then
          seen[KEY(x, y)] = true
          xs[#xs + 1], ys[#ys + 1] = x, y
        end
      end
      head = head + 1
    end
    total = total + #xs
  end
  print(total)
]]
