"""Tells what the JIT did: `-jv`, `-jdump` and `jit.stats`. It adds nothing to any trace.

`hooks.py` and `operations.py` become part of the JIT, which RPython translates after the rest of
the program. They reach the other modules only through `callbacks.py` and `journal.totals`.
"""
