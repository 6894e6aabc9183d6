"""`string.format`."""
