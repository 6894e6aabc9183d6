-- A list of 40 rules is replaced every few milliseconds.
local run = require("support.varied_rules")
local sum = 0
for _ = 1, 120 do sum = sum + run(40, 1) end
print(sum)
