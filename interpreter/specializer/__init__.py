"""Partially evaluates Lua functions over frozen data, into residual bytecode.

May import: `memory`, `process`, `objects`, `bytecode`, `compiler`, `vm`, `jit`,
`stdlib.strings.patterns`.
"""
