"""Loads the bytecode of luac 5.1 and of LuaJIT 2.1.

Each function is decoded to one neutral form, from which its scopes and expressions are rebuilt for
the compiler's own code generator. So it gets the instructions that its source would, and the VM
never runs one that a chunk has chosen. The order is in `translating.py`.
"""
