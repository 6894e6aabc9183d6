"""What running instructions gives: RETURNED, or the next position."""
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op

RETURNED = -1        # the result is in register 0

# A position is a pc and these marks. A marked position never is the header of a compiled loop, so
# the tracer runs through it.
PC_MASK = op.MAX_OPERAND
UNROLLED = 1 << 24  # the start of an iteration that is being unrolled
RESUMED = 1 << 25   # between a coroutine's resumption and its first backward jump
BACKWARD = 1 << 26  # only in a step: the position is the header of a loop


@try_inline
def branch(instruction, pc, outcome):
    # type: (int, int, bool) -> int
    if outcome:
        return op.c_of(instruction) if instruction & op.FLAG_C else pc + 1
    return pc + 1 if instruction & op.FLAG_C else op.c_of(instruction)
