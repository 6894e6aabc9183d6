-- Debian's lua-dkjson encodes and decodes records of mixed shapes: much code, no hot spot.
local json = require "dkjson"
local prose = require "support.prose"
local random = require("support.random")(3)

-- Fixed, because the order of pairs differs between implementations.
local KEY_ORDER = { "id", "title", "body", "score", "open", "author", "name", "place", "tags", "replies" }

local function post(depth)
  local record = { id = random(1000000), title = prose.words(random, 4), open = random(2) == 1 }
  if random(3) > 1 then record.body = prose.words(random, random(30)) .. "\n\t\\" end
  if random(2) == 1 then record.score = random(100000) / 64 - 500 end
  record.author = random(5) == 1 and json.null
    or { name = prose.words(random, 2), place = { random(3600) / 10, random(1800) / 10 } }
  record.tags = {}
  for i = 1, random(5) - 1 do record.tags[i] = prose.words(random, 1) end
  if depth > 0 then
    record.replies = {}
    for i = 1, random(3) do record.replies[i] = post(depth - random(2)) end
  end
  return record
end

local total = 0
for round = 1, 14 do
  local posts = {}
  for i = 1, 100 do posts[i] = post(2) end
  local text = json.encode(posts, { keyorder = KEY_ORDER, indent = round % 2 == 0 })
  local decoded = assert(json.decode(text, 1, json.null))
  total = total + #text + prose.checksum(json.encode(decoded, { keyorder = KEY_ORDER }))
end
print(total)
