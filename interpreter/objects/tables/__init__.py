"""Tables: their three parts, their shapes, traversal and weakness."""
