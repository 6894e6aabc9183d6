-- The memory that sealed records take, and the time to seal and to collect: sealed_data.lua [KIND]
local CITIES = {"Amsterdam", "Berlin", "Copenhagen", "Dublin", "Edinburgh"}
local kinds = {}

function kinds.distinct(i)
  return {id = i, name = "item" .. i, tags = {i % 7, i % 11}}
end

-- As a parser makes them: equal strings are separate objects, and lists have grown by appending.
function kinds.parsed(i)
  local record = {id = i, city = CITIES[i % 5 + 1]:upper(), plan = "plan " .. i % 40, tags = {}}
  record.seats = i % 100
  for j = 1, 1 + i % 5 do record.tags[j] = "tag " .. (i + j) % 30 end
  return record
end

local function memory()
  collectgarbage()
  local resident = assert(io.open "/proc/self/status"):read "*a":match "VmRSS:%s*(%d+)"
  return ("%.0f MB of heap, %.0f MB resident"):format(collectgarbage "count" / 1024, resident / 1024)
end

local function milliseconds(f, ...)
  local start = os.clock()
  f(...)
  return (os.clock() - start) * 1000
end

local make, data = assert(kinds[arg[1] or "distinct"], "no such kind"), {}
for i = 1, 1e6 do data[i] = make(i) end
print(memory() .. " before sealing")
if ujit then
  local time = milliseconds(ujit.seal, data)
  print(("%s after sealing, which took %.0f ms"):format(memory(), time))
end
print(("%.1f ms for a collection"):format(milliseconds(collectgarbage)))
