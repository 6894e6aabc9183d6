"""The `frostlua` command.

May import: `memory`, `process`, `objects`, `jit`, `vm`, `stdlib`.
"""
