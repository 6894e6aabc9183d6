-- native only
for seed = 1, 100 do require "table_model"(seed, 500) end
