-- A cache keeps the last thousand of ever rising keys.
local window = {}
for i = 1, 2000000 do
  window[i] = i
  window[i - 1000] = nil
end
print(window[2000000])
