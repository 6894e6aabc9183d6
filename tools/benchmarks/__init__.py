"""Compares frostlua with LuaJIT and Lua 5.1. `make bench` is the front end."""
