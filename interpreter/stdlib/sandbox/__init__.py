"""`frostlua.sandbox`."""
