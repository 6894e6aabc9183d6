"""The Lua libraries: one module or one folder each, over `support`.

May import: `memory`, `process`, `objects`, `bytecode`, `compiler`, `jit`, `vm`, `ffi`.
"""
