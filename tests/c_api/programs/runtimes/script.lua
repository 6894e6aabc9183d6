-- `host(n)` has the host's language collect its garbage now and then, and gives -n by way of
-- `negate`. It raises what that raises.
function negate(n)
  if n == 13 then error("unlucky", 0) end
  return -n
end

local sum = 0
for i = 14, 5000 do sum = sum + host(i) end

local function descend(n) return n == 0 and host(1) or 1 + math.abs(descend(n - 1)) end
local function endless() return 1 + math.abs(endless()) end

return table.concat({sum, select(2, pcall(host, 13)), descend(20000),
                     coroutine.wrap(function() return (host(2)) end)(),
                     select(2, pcall(endless)):match "stack overflow"}, " ")
