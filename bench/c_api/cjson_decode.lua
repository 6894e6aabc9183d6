-- Debian's lua-cjson decodes a document of 4 MB.
local cjson = require "cjson"
local prose = require "support.prose"
local random = require("support.random")(5)

local RECORD = '{"id":%d,"title":%s,"score":%g,"open":%s,"parent":null,' ..
               '"author":{"name":%s,"place":[%g,%g]},"votes":[%d,%d,%d]}'
local records = {}
for i = 1, 25000 do
  records[i] = RECORD:format(
    i, cjson.encode(prose.words(random, 4)), random(100000) / 64, tostring(random(2) == 1),
    cjson.encode(prose.words(random, 2)), random(3600) / 10, random(1800) / 10,
    random(9), random(99), random(999))
end
local document = "[" .. table.concat(records, ",") .. "]"

local total = #document
for round = 1, 20 do
  local record = cjson.decode(document)[round * 1000]
  total = total + record.score + #record.author.name + record.votes[3]
end
print(total)
