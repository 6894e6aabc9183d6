"""The boundary between Lua and C."""
