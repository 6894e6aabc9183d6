-- native only
-- Compiled code remembers `list[i]`. Each of these changes it under another name, or out of sight.
local N = 30000
local function sum_with(change)
  local rows, other, at = {{1}, {2}, {3}}, {}, 2
  local aliases = {other, rows}
  local run = assert(loadstring([[
    local rows, aliases, at, N = ...
    local sum = 0
    for i = 1, N do
      sum = sum + rows[at][1]
      ]] .. change .. [[

      sum = sum + rows[at][1]
    end
    return sum]]))
  return run(rows, aliases, at, N)
end
for _, change in ipairs {
  "aliases[i % 2 + 1][2] = {i}",
  "rows[i % 3 + 1] = {i}",
  "rows[2] = {i}",
  "if i % 100 == 0 then aliases[2][at] = {i} end",
  "if i % 100 == 0 then at = at % 3 + 1 end",
  "if i % 100 == 0 then rows, at = {{i}}, 1 elseif i % 150 == 0 then rows, at = aliases[2], 3 end",
  "table.insert(rows, 1, table.remove(rows))",
  "table.sort(rows, function(a, b) return (a[1] + i) % 3 < (b[1] + i) % 3 end)",
  "pcall(rawset, rows, at, {i})",
} do
  local compiled = sum_with(change)
  require "jit".off()
  assert(compiled == sum_with(change), change)
  require "jit".on()
end

-- A path that comes back to the loop with an index past the end must not load from there.
local rows, at, sum = {{1}, {2}}, 2, 0
for i = 1, N do
  local row = rows[at]
  sum = sum + (row and row[1] or 100)
  if i % 10 == 0 and i > 5000 then at = at == 2 and 2 ^ 40 or 2 end
end
assert(sum == 5010 * 2 + 12500 * 100 + 12490 * 2, sum)
