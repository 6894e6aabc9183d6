-- native only
-- The last thing that the loop does is to store a number which is the same in every iteration. A
-- float counter needs no guard after that.
local record = {x = 0}
local function copy(source, last)
  local j = 0.5
  while j <= last do
    record.x = source.value
    j = j + 1
  end
end

copy({value = 1}, 5000)
assert(record.x == 1)
copy({value = 2}, 5000)
assert(record.x == 2)
