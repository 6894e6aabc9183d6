-- What is left of a long text is looked up in a table. lua5.1 hashes only 32 of its bytes.
local known, text = {a = 1}, ("x"):rep(200000)
local count = 0
for i = 1, 5000 do
  if not known[text:sub(i)] then count = count + 1 end
end
print(count)
