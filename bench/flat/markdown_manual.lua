-- Debian's lua-markdown on real documents: frostlua's own manual.
local markdown = require "markdown"
local prose = require "support.prose"

local PAGES = {
  "architecture", "c-api", "collector", "command-line", "compatibility", "contributing",
  "immutability", "installation", "jit", "limits", "sandbox", "testing",
}

local total = 0
for _ = 1, 4 do
  for _, page in ipairs(PAGES) do
    local file = assert(io.open("../docs/" .. page .. ".md"))
    total = total + prose.checksum(markdown(file:read("*a")))
    file:close()
  end
end
print(total)
