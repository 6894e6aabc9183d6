"""Source text to syntax tree to bytecode, and foreign bytecode to ours.

May import: `process`, `objects`, `bytecode`.
"""
