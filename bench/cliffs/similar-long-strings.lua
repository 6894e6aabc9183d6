-- A search among long strings of one length, which differ only at their ends.
local texts = {}
for i = 1, 50 do texts[i] = ("x"):rep(20000) .. 100 + i end
local sum = 0
for i = 1, 100000 do
  local wanted = texts[i % 50 + 1]
  for j = 1, #texts do
    if texts[j] == wanted then sum = sum + j end
  end
end
print(sum)
