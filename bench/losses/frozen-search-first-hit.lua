-- A search of 5,000 frozen ranges mostly ends within the first few, and now and then goes to the end.
local freeze = ujit and ujit.immutable or function(t) return t end
local ranges = {}
for i = 1, 5000 do ranges[i] = {from = i * 10, to = i * 10 + 9, zone = i % 13} end
freeze(ranges)
local function zone(address)
  for _, range in ipairs(ranges) do if address >= range.from and address <= range.to then return range.zone end end
  return 0
end
local sum = 0
for n = 1, 20000000 do sum = sum + zone(n % 5000 == 0 and n % 49999 or 10 + n % 23) end
print(sum)
