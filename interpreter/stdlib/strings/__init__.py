"""The `string` library."""
