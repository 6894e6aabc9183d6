"""The sites of loops, which know whether a loop is short."""
from rpython.rlib.objectmodel import try_inline

from interpreter.vm.feedback.assumptions import Assumptions
from interpreter.vm.feedback.sites import Site

SHORT_TRIPS = 16  # a loop that seldom runs longer stays in the trace that inlines it
# The interpreter sees so many backward jumps of a loop before machine code hides them.
JUMPS_COUNTED = 1000


class LoopSite(Site):
    """Shared by the instructions that open and close a loop."""

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        Site.__init__(self, assumptions)
        self.entries = 0
        self.jumps = 0

    @try_inline
    def count_entry(self):
        # type: () -> None
        self.entries += int(0 < self.jumps < JUMPS_COUNTED)

    @try_inline
    def count_jump(self):
        # type: () -> None
        self.jumps += int(self.jumps < JUMPS_COUNTED)

    def is_short(self):
        # type: () -> bool
        """Whether a call of the loop's own code would cost more than that code saves."""
        return self.entries // 4 <= self.jumps < self.entries * SHORT_TRIPS
