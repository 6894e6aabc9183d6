"""What running instructions gives: RETURNED, or the next position, which may have this mark."""
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op

RETURNED = -1        # the result is in register 0
BACKWARD = 1 << 26   # the position is the header of a loop


@try_inline
def branch(instruction, pc, outcome):
    # type: (int, int, bool) -> int
    if outcome:
        return op.c_of(instruction) if instruction & op.FLAG_C else pc + 1
    return pc + 1 if instruction & op.FLAG_C else op.c_of(instruction)
