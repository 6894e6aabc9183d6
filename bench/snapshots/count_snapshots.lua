require "support.compound_keys"("snapshot", require "support.count_cells")
