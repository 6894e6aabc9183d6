-- native only
-- A new string gets its hash in the middle of a trace, between two reads of it.
local zones = ujit.immutable { home = { base = 1 }, abroad = { base = 100 } }
local names = { "xhome", "xabroad" }

local total = 0
for i = 1, 20000 do
  local name = names[i % 5 == 0 and 2 or 1]:sub(2)
  total = total + zones[name].base + zones[name].base
end
assert(total == 2 * (16000 + 4000 * 100))
