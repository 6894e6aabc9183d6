"""`require` and the `package` library."""
