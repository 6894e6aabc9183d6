"""The counts of what the JIT did, and what the VM has to add to its reports."""
from typing import List

from rpython.rtyper.lltypesystem import lltype

# Low-level, since the JIT's hooks write it. `is_reporting` is set while anything reads reports.
totals = lltype.malloc(
    lltype.Struct("jit_totals", ("seconds", lltype.Float), ("is_reporting", lltype.Bool), *[
        (name, lltype.Signed)
        for name in ("loops", "entries", "bridges", "aborts", "invalidations", "residuals",
                     "code_bytes", "generation", "releases")]),
    flavor="raw", immortal=True, zero=True)


class Journal(object):
    def __init__(self):
        # type: () -> None
        self.loads = []  # type: List[str]  # the outcomes that the tracer has yet to collect


journal = Journal()
