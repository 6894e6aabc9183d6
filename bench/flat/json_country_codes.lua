-- Debian's lua-dkjson reads and writes real documents: those of Debian's iso-codes.
local json = require "dkjson"

local total = 0
for _ = 1, 3 do
  for _, standard in ipairs { "15924", "3166-1", "3166-2", "3166-3", "4217", "639-2", "639-3" } do
    for _, prefix in ipairs { "iso_", "schema-" } do
      local file = assert(io.open("/usr/share/iso-codes/json/" .. prefix .. standard .. ".json"))
      local document = assert(json.decode(file:read("*a")))
      file:close()
      -- Only the length, because the order of pairs differs between implementations.
      total = total + #json.encode(document, { indent = true })
    end
  end
end
print(total)
