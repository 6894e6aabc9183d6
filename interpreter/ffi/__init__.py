"""The foreign function interface: C's `types`, the `declarations` that make them, `data` and
`calls`. The VM reaches it through `operations.py`, and programs through `stdlib/ffilib.py`.

May import: `memory`, `process`, `objects`, `vm`.
"""
