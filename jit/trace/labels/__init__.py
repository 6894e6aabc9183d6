"""Labels in the middle of a trace, and jumps to them. `joins/` says where.

This is part of RPython's tracer, and reaches the rest of the VM through `jit/callbacks.py`.
"""
