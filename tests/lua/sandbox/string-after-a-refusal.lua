-- native only
-- A string that is made by appending is joined when it is first read, which can be refused.
local ok, text, was_read = require("frostlua.sandbox").run([[
  local text = ("a"):rep(300)
  for _ = 1, 100 do text = text .. ("b"):rep(1e5) end
  return text, (pcall(string.byte, text))
]], {max_memory = 16})
assert(ok and not was_read)
assert(text == ("a"):rep(300) .. ("b"):rep(1e7))
