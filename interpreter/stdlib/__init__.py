"""The Lua libraries: one module or one folder each, over `support`."""
