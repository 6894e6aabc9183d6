require "support.compound_keys"("valuemap", require "support.count_cells")
