require "support.compound_keys"("record", require "support.count_cells")
