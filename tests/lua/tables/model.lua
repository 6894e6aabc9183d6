for seed = 1, 4 do require "table_model"(seed, 60) end
for seed = 1, 4 do require "list_model"(seed, 60) end
