"""The interpreter's short cuts, which the JIT never sees.

`dispatch.py` defines every instruction. Here each has *forms* for its usual operands, and a form
that meets anything else hands the instruction back before it has changed anything.
"""
