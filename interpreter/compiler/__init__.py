"""Source text to syntax tree to bytecode."""
