-- native only
local check_seeds = require "immutability_laws"
check_seeds(1, 3000)
