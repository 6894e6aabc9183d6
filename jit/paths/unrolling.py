"""Which loops a trace runs straight through, or keeps as a label: those that are short."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from jit.paths.current_trace import recorder
from jit.specializing.assumptions import Assumptions
from jit.specializing.sites import Site

# The longest loop with constant bounds that is unrolled, and up to what length of the trace.
PLAIN_TRIPS, LONG_TRACE = 4, 12000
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


def unrolls(trips):
    # type: (int) -> bool
    """For a constant number of iterations, in a trace."""
    return _unrolls(trips, jit.current_trace_length())


@jit.elidable
def _unrolls(trips, trace_length):
    # type: (int, int) -> bool
    trace = recorder.trace
    if trace_length < 0 or trips > PLAIN_TRIPS:
        return False
    return trace.has_room() if trace.has_residual else trace.length <= LONG_TRACE
