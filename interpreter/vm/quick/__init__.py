"""The interpreter's short cuts and caches, which the JIT never sees.

`dispatch.py` and `instructions/` say what each instruction means. Here each has *forms* for its
usual operands. A form that meets anything else calls that code, or hands it the whole instruction.
"""
