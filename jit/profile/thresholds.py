"""How hot code must be to be compiled, for a given *patience*. These functions are pure.

Patience is 1 while compiling is within its share of the time, and rises with the excess.
"""
from jit.trace.progress import HAS_RESIDUAL, IS_IN_PIECES, JOINS

MAX_PATIENCE = 50
# In calls and iterations of a function: until it is in use, and for each step of patience.
RUNS_IN_USE = 30
RUNS_PER_STEP = 4096
EARNED_RUNS = RUNS_IN_USE + MAX_PATIENCE * RUNS_PER_STEP
# The steps for which RPython's thresholds rise by their defaults, and for which bridges copy less.
THRESHOLD_STEPS = 4
COPY_STEPS = 6
MAX_SETBACKS = 12

# How much a failure of a guard counts towards a bridge. Waiting longer saves few bridges, since a
# guard that has failed a few times mostly goes on failing.
MIN_WEIGHT, WEIGHT_WITH_JOINS, MAX_WEIGHT = 0.4, 1.5, 3.0
URGENT_LENGTH = 8000


def cold_runs(patience):
    # type: (int) -> int
    """The calls and iterations of a function that pass before RPython's costlier counts begin."""
    return RUNS_IN_USE + (patience - 1) * RUNS_PER_STEP


def multiple_of_defaults(patience):
    # type: (int) -> int
    """For those counts."""
    return 1 + (patience - 1) // THRESHOLD_STEPS


def runs_after_setback(earlier_setbacks):
    # type: (int) -> int
    """How long a function stays interpreted when compiling it has not paid."""
    return EARNED_RUNS << min(earlier_setbacks, MAX_SETBACKS)


def copy_cost(patience):
    # type: (int) -> int
    """How many times over the code that a bridge copies counts against its limits. With many paths,
    shared code is warm long before copies would be."""
    steps = max(patience // COPY_STEPS, 1)
    return steps * steps


def weight_of_exit(patience, loop_length, flags):
    # type: (int, int, int) -> float
    """The rest of the iteration is interpreted, which costs more the longer that is, while a bridge
    that ends at a join costs little."""
    if flags & IS_IN_PIECES and not flags & HAS_RESIDUAL:
        return 1.0 / patience  # its next piece costs as much as a whole trace
    if flags & HAS_RESIDUAL or (flags & JOINS and copy_cost(patience) == 1):
        return min(WEIGHT_WITH_JOINS * (1.0 + float(loop_length) / URGENT_LENGTH), MAX_WEIGHT)
    return max(1.0 - float(patience - 1) / MAX_PATIENCE, MIN_WEIGHT)
