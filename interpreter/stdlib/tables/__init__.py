"""The `table` library."""
