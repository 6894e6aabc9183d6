"""The JIT, in three stages: `profile/`, `specialize/` and `trace/`. `reporting/` tells of them.

The modules here bound what all three may cost. `installing.py` connects them to the VM.

May import: `memory`, `process`, `objects`, `bytecode`, `compiler`, `vm`, `stdlib.files.stdio`,
`stdlib.support.libc`, `stdlib.strings.patterns`.
"""
