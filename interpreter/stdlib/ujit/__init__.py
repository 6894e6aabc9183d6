"""LuaVela's `ujit` libraries."""
