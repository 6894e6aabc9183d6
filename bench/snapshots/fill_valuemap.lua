require "support.compound_keys"("valuemap", require "support.flood_fill")
