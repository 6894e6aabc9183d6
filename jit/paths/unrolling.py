"""Which loops a trace runs straight through.

A loop over a small constant frozen table is unrolled, so that each item is a constant in its own
copy of the body. Branches in the copies multiply the paths, so each loop has a budget of traced
iterations; a loop that exceeds it is compiled as an ordinary loop from then on.
"""
from typing import List

from rpython.rlib import jit

from jit.parameters import policy
from jit.paths.current_trace import recorder
from jit.specializing.assumptions import Assumptions
from jit.specializing.sites import Site

LONG_BRIDGE = 24


class Registers(object):
    _immutable_fields_ = ["numbers[*]"]

    def __init__(self, numbers):
        # type: (List[int]) -> None
        self.numbers = numbers


class LoopSite(Site):
    """Shared by the instructions that open and close a loop."""

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        Site.__init__(self, assumptions)
        self.closing_pc = 0
        self.cursors = None  # type: Registers
        self.iterations_traced = 0
        self.branching = 0
        self.expected = 0
        self.gave_up = False

    def unrolls(self, remaining, over_frozen, is_first):
        # type: (int, bool, bool) -> bool
        """Whether to unroll the next of a constant number of iterations. Only while tracing."""
        return self._decide(remaining, over_frozen, is_first, jit.current_trace_length())

    @jit.elidable
    def _decide(self, remaining, over_frozen, is_first, trace_length):
        # type: (int, bool, bool, int) -> bool
        if remaining > (policy.frozen_trips if over_frozen else policy.plain_trips):
            return False
        if not is_first and remaining != self.expected:
            # A bridge starts here. The more iterations it repeats, the more bridges it will need.
            self.branching += remaining * min(remaining, LONG_BRIDGE)
        self.expected = remaining - 1
        recorder.trace.unrolls_frozen |= over_frozen
        return self._spend(trace_length)

    @jit.elidable
    def may_walk_frozen(self):
        # type: () -> bool
        return self.assumptions.reads_frozen and not self.gave_up

    def unrolls_walk(self):
        # type: () -> bool
        """For a loop of unknown length: whether this iteration took a step through frozen data."""
        return self._decide_walk(jit.current_trace_length())

    @jit.elidable
    def _decide_walk(self, trace_length):
        # type: (int) -> bool
        if not self.assumptions.took_step:
            return False
        self.assumptions.took_step = False
        recorder.trace.unrolls_frozen = True
        if trace_length > policy.long_trace:
            self.gave_up = True
        return self._spend(trace_length)

    def _spend(self, trace_length):
        # type: (int) -> bool
        if self.gave_up or not 0 <= trace_length <= policy.long_trace:
            return False
        self.iterations_traced += 1
        if self.iterations_traced > policy.unroll_budget or self.branching > policy.branch_budget:
            self.gave_up = True
            self.assumptions.invalidate("a loop used up its budget for unrolling")
        return not self.gave_up


@jit.not_in_trace
def note_step(site):
    # type: (Site) -> None
    """A load has folded that may give another constant in the next iteration."""
    site.assumptions.reads_frozen = True
    site.assumptions.took_step = True


@jit.not_in_trace
def note_field_fold(site):
    # type: (Site) -> None
    site.assumptions.reads_frozen = True
    if len(site.profile().tables.seen) > 1:
        site.assumptions.took_step = True
