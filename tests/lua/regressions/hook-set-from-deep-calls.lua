-- native only
-- A hook reaches a compiled caller, however often hooks were set from the same deep frames before.
local lines = 0
local function count() lines = lines + 1 end
local function deep(n, f, ...)
  if n == 0 then f(...) else deep(n - 1, f, ...) end
  return n
end
local function set_twice(is_wanted)
  if not is_wanted then return end
  debug.sethook(count, "l")
  debug.sethook()
  debug.sethook(count, "l")
end

for _ = 1, 3 do
  local before
  for i = 1, 5000 do
    deep(40, set_twice, i == 5000)
    before = lines
    assert(i < 5000 or lines > before)
  end
  debug.sethook()
end
