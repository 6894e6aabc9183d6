-- native only
for seed = 1, 100 do require "table_model"(seed, 500) end
for seed = 1, 1000 do require "list_model"(seed, 20 + seed % 150) end
