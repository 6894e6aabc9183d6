"""The `io` library."""
