-- Debian's lua-markdown on documents that use all of its syntax: much code, no hot spot.
local markdown = require "markdown"
local prose = require "support.prose"
local random = require("support.random")(5)

local INLINE = {
  "%s", "%s", "%s", "*%s*", "**%s**", "`%s`", "[%s](http://example.org/page \"title\")",
  "[%s][home]", "![%s](picture.png)", "<span>%s</span>", "\\*%s\\*", "%s <http://example.org>",
}

local function sentence()
  local parts = {}
  for i = 1, 1 + random(3) do
    parts[i] = INLINE[random(#INLINE)]:format(prose.words(random, random(5)))
  end
  return "So " .. table.concat(parts, " ") .. "."
end

local function lines(prefix, count)
  local parts = {}
  for i = 1, count do parts[i] = prefix .. sentence() end
  return table.concat(parts, "\n")
end

local BLOCKS = {
  function() return lines("", 2 + random(5)) end,
  function() return lines("", random(3)) end,
  function() return ("#"):rep(random(4)) .. " " .. prose.words(random, 4) end,
  function() return prose.words(random, 3) .. "\n--------" end,
  function() return lines("* ", 1 + random(4)) .. "\n" .. lines("    - ", 2) end,
  function() return lines("1. ", 1 + random(4)) end,
  function() return lines("> ", 1 + random(3)) end,
  function() return "Code:\n\n" .. lines("\t", 1 + random(5)) end,
  function() return "<div>\n" .. prose.words(random, 12) .. "\n</div>\n\n* * *" end,
}

local total = 0
for _ = 1, 12 do
  local blocks = { "[home]: http://example.org/ \"Home\"" }
  for i = 2, 60 do blocks[i] = BLOCKS[random(#BLOCKS)]() end
  total = total + prose.checksum(markdown(table.concat(blocks, "\n\n")))
end
print(total)
