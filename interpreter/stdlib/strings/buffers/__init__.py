"""`string.buffer`, and its serialization."""
