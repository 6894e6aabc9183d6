-- Hands C a new string each time, which must get a fixed address.
local count_vowels = assert(package.loadlib(..., "luaopen_crossing"))().count_vowels

local text = ("a moving collector has to hold one string still "):rep(20)
local total = 0
for i = 1, 5000000 do total = total + count_vowels(text:sub(i % 900, i % 900 + i % 23)) end
print(total)
