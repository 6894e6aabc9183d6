"""Calls from Lua to C and back, and the libraries that functions come from."""
