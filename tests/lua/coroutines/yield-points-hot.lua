-- native only
require "yield_points"(2000)
