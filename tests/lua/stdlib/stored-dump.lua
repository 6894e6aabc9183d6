-- Users keep dumps on disk: version-1.dump must load for ever, and is never made again.
local product, info = assert(loadfile("version-1.dump", "b"))(6, 7)
assert(product == 42 and info.source == "@stored.lua" and info.linedefined == 2)
