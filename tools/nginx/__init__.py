"""Runs Debian's nginx on frostlua or LuaJIT, for the tests and for `make bench-nginx`."""
