"""Which arithmetic instructions compute in doubles even if their operands are integers.

An integer result needs a test of its range. Where that fails for some inputs, each test would split
the trace, and so would all that uses the result.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.vm.speculation import readers

if TYPE_CHECKING:
    from interpreter.vm.code import Code


@jit.not_in_trace
def note(code, pc):
    # type: (Code, int) -> None
    if code.overflows is None:
        code.overflows = [False] * len(code.instructions)
    if not code.overflows[pc]:
        code.overflows[pc] = True
        code.assumptions.invalidate("an integer outgrew its range")


@jit.elidable
def prefers_doubles(code, pc):
    # type: (Code, int) -> bool
    return (code.overflows is not None and code.overflows[pc]) or readers.want_double(code, pc)
