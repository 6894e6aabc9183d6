-- Each request loads a data file that is Lua source, with a call for each of its 2,000 entries.
local lines = {}
for i = 1, 2000 do lines[i] = ("entry{id = %d, name = 'n%d', %s = %d}"):format(i, i, "f" .. i % 30, i % 9) end
local chunk = assert(loadstring(table.concat(lines, "\n")))
local total = 0
for request = 1, 3000 do
  setfenv(chunk, {entry = function(e) total = total + #e.name + (e.f3 or request % 2) end})()
end
print(total)
