"""Lua values, and what can be done with them without running Lua code.

May import: `memory`, `process`.
"""
