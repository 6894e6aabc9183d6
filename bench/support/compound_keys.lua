-- Runs one workload with frostlua's compound keys, or elsewhere with the usual joined strings.
-- In the source, NEW_MAP makes the table and KEY(a, b) is a key.
local STYLES = {
  snapshot = {map = "{}", key = "@{%1, %2}"},
  record = {map = "{}", key = "@{x = %1, y = %2}"},
  valuemap = {map = "table.valuemap()", key = "{%1, %2}"},
  joined = {map = "{}", key = '(%1) .. "," .. (%2)'},
}

return function(style_name, source)
  local style = STYLES[ujit and style_name or "joined"]
  source = source:gsub("NEW_MAP", style.map):gsub("KEY%(([^,]+), ([^)]+)%)", style.key)
  assert(loadstring(source))()
end
