"""Which arithmetic instructions compute in doubles even if their operands are integers.

An integer result needs a test of its range. Where that fails for some inputs, each test would split
the trace, and so would all that uses the result.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Float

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
    return (code.overflows is not None and code.overflows[pc]) or _becomes_double(code, pc)


def _becomes_double(code, pc):
    # type: (Code, int) -> bool
    """Whether the next instruction replaces the result with a double that is computed from it."""
    register, following = op.a_of(code.instructions[pc]), code.instructions[pc + 1]
    opcode = op.opcode_of(following)
    if not op.ADD <= opcode <= op.DIV or op.a_of(following) != register:
        return False
    has_left = not following & op.FLAG_B and op.b_of(following) == register
    has_right = not following & op.FLAG_C and op.c_of(following) == register
    if opcode == op.DIV:
        return has_left or has_right
    if has_left and following & op.FLAG_C:
        return isinstance(code.constants[op.c_of(following)], W_Float)
    return bool(has_right and following & op.FLAG_B and
                isinstance(code.constants[op.b_of(following)], W_Float))
