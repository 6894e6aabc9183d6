"""Source text to syntax tree to bytecode.

May import: `process`, `objects`, `bytecode`.
"""
