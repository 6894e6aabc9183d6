"""From the outcomes of loads to a few causes, each with its weight and what would help."""
