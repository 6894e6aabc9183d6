"""Applies the rule of `budget.py` to the process.

Over milliseconds it bounds pauses: after a burst of compiling, the program gets its turn. Over
seconds it bounds the total: while that is beyond its share, code must be hotter to be compiled.
So it must while much code is coming into use, before anything has been spent on that.
"""
import time

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.process import attention
from jit import budget
from jit.parameters import policy
from jit.profile.thresholds import MAX_PATIENCE
from jit.reporting.journal import totals
from jit.reporting.sampler import native

MICROSECOND, MILLISECOND = 1000, 1000000
PERCENT_IN_BURSTS = 200
# What may be spent beyond the share: by a new process, and at most after a quiet time.
ALLOWANCE, MAX_SAVINGS = 20 * MILLISECOND, 200 * MILLISECOND
MAX_DEBT = 200 * MILLISECOND
DEBT_PER_STEP = 700 * MICROSECOND
# What is foreseen for an instruction in use, of which most will never be compiled.
INSTRUCTION_COST = 7 * MICROSECOND
FORESEEN_ALLOWANCE, FORESEEN_PERCENT = 1500 * INSTRUCTION_COST, 1


class _Account(object):
    def __init__(self, debt):
        # type: (int) -> None
        self.debt = debt
        self.clock = budget.NEVER
        self.total = 0

    def settle(self, total, clock, percent, least, most):
        # type: (int, int, int, int, int) -> None
        """`total` is all that has ever been charged to it."""
        charge = total - self.total
        self.debt = budget.debt_after(
            self.debt, charge, clock - self.clock - charge, percent, least, most)
        self.clock, self.total = clock, total


_burst = _Account(0)
_spent = _Account(-ALLOWANCE)
_foreseen = _Account(-FORESEEN_ALLOWANCE)


def _compiled():
    # type: () -> int
    return int(totals.seconds * attention.SECOND)


def processor_seconds():
    # type: () -> float
    return native.thread_seconds() if we_are_translated() else time.clock()  # type: ignore


@jit.dont_look_inside
def is_resting():
    # type: () -> bool
    """Whether compiling has to wait for the program."""
    longest = policy.max_pause * MICROSECOND // 2
    if policy.is_eager() or longest == 0 or (
            _burst.debt <= longest and _burst.total == _compiled()):
        return False
    note_start()
    return _burst.debt > longest


def note_start():
    # type: () -> None
    """Of any compiling. The time before it must not count as a rest after it."""
    _burst.settle(_compiled(), attention.now(), PERCENT_IN_BURSTS, 0,
                  4 * policy.max_pause * MICROSECOND)


def note_saved(nanoseconds):
    # type: (int) -> None
    """Time that the program would have taken without a residual counts as time that it has run."""
    _spent.debt = budget.debt_after(
        _spent.debt, 0, nanoseconds, policy.compile_share, -MAX_SAVINGS, MAX_DEBT)


@jit.dont_look_inside
def patience(new_instructions):
    # type: (int) -> int
    """1 while compiling is within its share, and otherwise more, by the excess."""
    if policy.is_eager():
        return 1
    clock = int(processor_seconds() * attention.SECOND)
    _spent.settle(_compiled(), clock, policy.compile_share, -MAX_SAVINGS, MAX_DEBT)
    _foreseen.settle(_foreseen.total + new_instructions * INSTRUCTION_COST, clock,
                     FORESEEN_PERCENT, -FORESEEN_ALLOWANCE, MAX_DEBT)
    return min(1 + max(max(_spent.debt, _foreseen.debt), 0) // DEBT_PER_STEP, MAX_PATIENCE)
