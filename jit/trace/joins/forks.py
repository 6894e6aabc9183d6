"""The tests of the program that a trace has passed, whose other ways no label has awaited yet.

A label is of use only where such a way can arrive. That is not inside a call that the trace has
made since, nor in a branch that the other way skips.
"""
from typing import List

from interpreter.bytecode import opcodes as op
from jit.trace.joins.control_flow import ControlFlow

MAX_FORKS = 8
ANYWHERE = -1


class _Fork(object):
    def __init__(self, depth, other_pc):
        # type: (int, int) -> None
        self.depth = depth  # of inlining
        self.other_pc = other_pc

    def leads_to(self, depth, flow, pc):
        # type: (int, ControlFlow, int) -> bool
        return self.depth == depth and (
            self.other_pc == ANYWHERE or flow.leads_to(self.other_pc, pc))


class Forks(object):
    def __init__(self):
        # type: () -> None
        self.open = []  # type: List[_Fork]

    def add(self, depth, other_pc):
        # type: (int, int) -> None
        if len(self.open) == MAX_FORKS:
            del self.open[0]
        self.open.append(_Fork(depth, other_pc))

    def add_test(self, depth, test, test_pc, pc):
        # type: (int, int, int, int) -> None
        """The trace has gone on at `pc`."""
        self.add(depth, op.c_of(test) if pc == test_pc + 1 else test_pc + 1)

    def return_to(self, depth):
        # type: (int) -> None
        """Every way through a call comes back to its caller."""
        for fork in self.open:
            if fork.depth > depth:
                fork.depth, fork.other_pc = depth, ANYWHERE

    def repeat_loop(self, depth, flow, closing_pc):
        # type: (int, ControlFlow, int) -> None
        for fork in self.open:
            if fork.leads_to(depth, flow, closing_pc):
                fork.other_pc = ANYWHERE

    def meet_at(self, depth, flow, pc):
        # type: (int, ControlFlow, int) -> bool
        for fork in self.open:
            if fork.leads_to(depth, flow, pc):
                return True
        return False

    def close_at(self, depth, flow, pc):
        # type: (int, ControlFlow, int) -> None
        self.open = [fork for fork in self.open if not fork.leads_to(depth, flow, pc)]
