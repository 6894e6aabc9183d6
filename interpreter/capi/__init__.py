"""The boundary between Lua and C.

May import: `memory`, `process`, `objects`, `jit`, `vm`, `ffi`, `stdlib`.
"""
