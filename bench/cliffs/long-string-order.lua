-- Long strings with a common start are ordered.
local a = ("x"):rep(100000)
local b = a .. "y"
local count = 0
for _ = 1, 20000 do
  if a < b then count = count + 1 end
  a, b = b, a
end
print(count)
