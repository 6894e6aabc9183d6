-- native only
-- Every write against every level and layout, in a loop that was compiled for mutable tables.
local cases = require "table_writes"

local TURNS = 2500
local LOOP = "local write, tables = ... ; for i = 1, #tables do write(tables[i], 'x') end"

for source, new_write in pairs(cases.writes) do
  for layout_name, new_table in pairs(cases.layouts) do
    local write, loop = new_write(), assert(loadstring(LOOP))
    local function mutable_tables(count)
      local tables, original = {}, new_table()
      for i = 1, count do tables[i] = i <= 10 and new_table() or table.clone(original) end
      return tables
    end
    loop(write, mutable_tables(TURNS))
    for level_name, level in pairs(cases.levels) do
      local label = table.concat({level_name, layout_name, source}, ", ")
      local tables, t = mutable_tables(5), level.protect(new_table())
      tables[#tables + 1] = t
      cases.check_refusal(label, level, t, function() loop(write, tables) end)
    end
  end
end

-- Refusals that are themselves hot, on a table that is a constant in the trace.
local REFUSALS = [[
  local write, t, turns = ...
  for _ = 1, turns do assert(not pcall(write, t, "x"), "not refused") end
  write(t, "x")
]]
for source, new_write in pairs(cases.writes) do
  for level_name, level in pairs(cases.levels) do
    local t = level.protect(cases.layouts.record())
    cases.check_refusal(level_name .. ", " .. source, level, t, function()
      assert(loadstring(REFUSALS))(new_write(), t, TURNS)
    end)
  end
end
