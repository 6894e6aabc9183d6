local cjson, safe = require "cjson", require "cjson.safe"

local value = cjson.decode [[{"text": "caf\u00e9\n\u0000", "list": [1, -2.5e3, null, true, {}]}]]
print(("%q"):format(value.text), #value.list, value.list[2], value.list[3] == cjson.null)
print(cjson.encode(value.list), cjson.encode { [1] = "a", [3] = 2 ^ 53 }, cjson.encode { key = "/" })

local records = {}
for i = 1, 20000 do records[i] = { id = i, ["k" .. i % 100] = { i / 8, tostring(i), i % 2 == 0 } } end
local sum = 0
for _ = 1, 3 do
  for i, record in ipairs(cjson.decode(cjson.encode(records))) do
    local inner = record["k" .. i % 100]
    sum = sum + record.id + inner[1] + #inner[2] + (inner[3] and 1 or 0)
  end
end
print(sum)

local cycle = {}
cycle[1] = cycle
print(pcall(cjson.encode, cycle))
print(pcall(cjson.encode, { print }))
print(pcall(cjson.decode, ("["):rep(5000)))
print(pcall(function() cjson.decode("{1}") end))
print(safe.decode("[1,"))
local private = cjson.new()
private.encode_number_precision(3)
print(private.encode(math.pi), cjson.encode(math.pi))
