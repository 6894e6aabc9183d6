-- native only
-- A new hook sees the rest of a function whose trace has no frame of its own on the stack.
local events = 0
local function count() events = events + 1 end
local SETTERS = {
  function(is_wanted) if is_wanted then debug.sethook(count, "l") end end,
  function(is_wanted) debug.traceback() if is_wanted then debug.sethook(count, "l") end end}
local CALLERS = [[
  local set = ...
  local function inner(is_wanted)
    set(is_wanted)
    local a = 1
    a = a + 1
    return a < 0
  end
  local function outer(is_wanted) math.abs(1) return inner(is_wanted) end
  local function chain(n, is_wanted)
    if n == 0 then return inner(is_wanted) end
    return chain(n - 1, is_wanted)
  end
  return {
    function(is_wanted) table.foreach({[is_wanted] = 1}, outer) end,
    function(is_wanted) chain(9, is_wanted) end,
    function(is_wanted) table.sort({is_wanted, is_wanted, is_wanted, is_wanted}, inner) end}
]]

for _, set in ipairs(SETTERS) do
  for index = 1, 3 do
    local call, expected = assert(loadstring(CALLERS))(set)[index], nil
    for i = 1, 8000 do
      local is_wanted = i == 1 or i > 5000
      events = 0
      call(is_wanted)
      debug.sethook()
      expected = expected or events
      assert(events == (is_wanted and expected or 0), index)
    end
    assert(expected > 3)
  end
end
