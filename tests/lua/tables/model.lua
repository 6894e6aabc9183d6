for seed = 1, 4 do require "table_model"(seed, 60) end
