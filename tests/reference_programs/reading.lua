-- Every two formats of `read`, on contents that end in each way.
local FORMATS = {"*l", "*line", "*n", "*number", "*a", "*all", 0, 1, 3, 100, "*x", "l"}
local CONTENTS = {"", "\n", "a", "a\n\nb", "a\r\n", " 12 -1.5e2\n", "0x10z", "1e", "-", ".5."}
for _, contents in ipairs(CONTENTS) do
  local file = assert(io.tmpfile())
  file:write(contents)
  for _, first in ipairs(FORMATS) do
    for _, second in ipairs(FORMATS) do
      file:seek("set")
      print(first, second, pcall(file.read, file, first, second))
      print(file:seek())
    end
  end
  file:close()
end
