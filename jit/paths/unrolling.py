"""Which loops a trace runs straight through.

A loop over a constant frozen table is unrolled, so that each item is a constant in its own copy of
the body. Joins keep the code linear in the items. Compiling an item costs as much as running it
thousands of times, so a long list is unrolled only after many passes over it.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.values import W_Root
from jit.parameters import policy
from jit.paths.current_trace import recorder
from jit.specializing.assumptions import Assumptions
from jit.specializing.sites import Site

if TYPE_CHECKING:
    from jit.paths.cursors import Candidates, Registers

# A walk of more steps may go round in a circle, which only a join can close.
STEPS_WITHOUT_JOINS = 16
# So many take about a second to compile. The more is at stake, the longer each of them waits.
COSTLY_TRIPS = 256
NEVER = -1
# The interpreter sees so many backward jumps of a loop before machine code hides them.
JUMPS_COUNTED = 1000


class LoopSite(Site):
    """Shared by the instructions that open and close a loop."""

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        Site.__init__(self, assumptions)
        self.closing_pc = 0
        self.candidates = None  # type: Candidates
        self.links = None  # type: Registers
        self.has_walked_frozen = False
        self.has_label = False
        self.passes = 0
        self.earned_trips = 0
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
        return self.entries // 4 <= self.jumps < self.entries * policy.short_trips

    def unrolls_plain(self, trips):
        # type: (int) -> bool
        """For a constant number of iterations. These three are only for traces."""
        return _unrolls_plain(trips, jit.current_trace_length())

    def unrolls_frozen(self, trips, counts_pass):
        # type: (int, bool) -> bool
        wait = self._wait(trips, jit.current_trace_length())
        if wait != 0:
            if wait == NEVER or not counts_pass:
                return False
            self.passes += 1
            if self.passes < wait:
                return False
        return self._begin_iteration(trips, jit.current_trace_length())

    def unrolls_step(self):
        # type: () -> bool
        """For a loop of unknown length, whose cursor is a constant."""
        return self.unrolls_frozen(self._count_step(jit.current_trace_length()), True)

    @jit.elidable
    def _wait(self, trips, trace_length):
        # type: (int, int) -> int
        if trace_length < 0 or trips > policy.unroll_budget or not recorder.trace.has_room():
            return NEVER
        if trips <= max(policy.frozen_trips, self.earned_trips):
            return 0
        return trips * policy.trip_wait * (1 + trips // COSTLY_TRIPS)

    @jit.elidable
    def _begin_iteration(self, trips, trace_length):
        # type: (int, int) -> bool
        if trace_length < 0:
            return False
        if trips > max(policy.frozen_trips, self.earned_trips):
            self.earned_trips = 2 * trips
        if trips > policy.frozen_trips:
            recorder.trace.joins = True
        self.has_walked_frozen = recorder.trace.walks_frozen = True
        return True

    def may_go_in_circles(self):
        # type: () -> bool
        """Whether unrolled steps may jump back to a label, and so need a poll."""
        return self._has_label(jit.current_trace_length())

    @jit.elidable
    def _has_label(self, trace_length):
        # type: (int) -> bool
        return self.has_label

    @jit.not_in_trace
    def begin_walk(self):
        # type: () -> None
        if self in recorder.trace.steps:
            del recorder.trace.steps[self]

    @jit.elidable
    def _count_step(self, trace_length):
        # type: (int) -> int
        if trace_length < 0:
            return 0
        trace = recorder.trace
        steps = trace.steps[self] = trace.steps.get(self, 0) + 1
        trace.joins |= steps > STEPS_WITHOUT_JOINS
        return steps

    @jit.elidable
    def may_walk_frozen(self):
        # type: () -> bool
        return self.assumptions.reads_frozen


@jit.elidable
def _unrolls_plain(trips, trace_length):
    # type: (int, int) -> bool
    trace = recorder.trace
    if trace_length < 0 or trips > policy.plain_trips:
        return False
    return trace.has_room() if trace.walks_frozen else trace.length <= policy.long_trace


@jit.dont_look_inside
def forgotten(w_value):
    # type: (W_Root) -> W_Root
    """The same value, but no constant. A walk that is not unrolled must not start like one that is:
    once it has earned that, it would meet the labels of its first iteration, and go their way."""
    return w_value
