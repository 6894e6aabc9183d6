-- Every write against every level, in the interpreter.
local cases = require "table_writes"

for level_name, level in pairs(cases.levels) do
  local t = level.protect(cases.layouts.record())
  for source, new_write in pairs(cases.writes) do
    local write = new_write()
    write(cases.layouts.record(), "x")
    cases.check_refusal(level_name .. ", " .. source, level, t, function() write(t, "x") end)
  end
end
