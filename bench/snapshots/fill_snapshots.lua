require "support.compound_keys"("snapshot", require "support.flood_fill")
