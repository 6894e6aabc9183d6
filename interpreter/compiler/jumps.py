"""Forward jumps whose target is not known yet."""
from typing import List

from interpreter.bytecode.opcodes import MAX_OPERAND, c_of, encode

NO_JUMP = -1
_TARGET_BITS = encode(0, 0, 0, MAX_OPERAND, 0)


def with_target(instruction, target):
    # type: (int, int) -> int
    return (instruction & ~_TARGET_BITS) | encode(0, 0, 0, target, 0)


class Label(object):
    """A queue of jumps. Each holds the position of the next in place of its target."""

    def __init__(self):
        # type: () -> None
        self.first = NO_JUMP
        self.last = NO_JUMP

    def has_jumps(self):
        # type: () -> bool
        return self.first != NO_JUMP

    def add(self, instructions, pc):
        # type: (List[int], int) -> None
        self._extend(instructions, pc, pc)

    def take_over(self, instructions, other):
        # type: (List[int], Label) -> None
        if other.has_jumps():
            self._extend(instructions, other.first, other.last)
            other.first = NO_JUMP

    def pop(self, instructions):
        # type: (List[int]) -> int
        pc = self.first
        self.first = NO_JUMP if pc == self.last else c_of(instructions[pc])
        return pc

    def _extend(self, instructions, first, last):
        # type: (List[int], int, int) -> None
        if self.has_jumps():
            instructions[self.last] = with_target(instructions[self.last], first)
        else:
            self.first = first
        self.last = last
