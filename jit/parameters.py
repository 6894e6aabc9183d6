"""The JIT's settings. They are those of the process, as RPython's own are."""
from rpython.rlib import jit
from rpython.rlib.unroll import unrolling_iterable

# RPython's parameters, where frostlua departs from their defaults.
TRACER_DEFAULTS = [
    ("trace_limit", 30000),
    ("function_threshold", 1619),
    ("max_unroll_recursion", 3),
]

MAX_TRIPS = 1000

# Names, defaults and descriptions. `-O` sets each to any count up to `tuning.MAX_COUNT`.
POLICY_DEFAULTS = [
    ("frozen_trips", 64, "the longest loop over frozen data that is unrolled"),
    ("plain_trips", 4, "the longest other loop with constant bounds that is unrolled"),
    ("unroll_budget", 2000, "iterations of one loop that all its traces together may unroll"),
    ("branch_budget", 2000, "how much of one unrolled loop its bridges may repeat"),
    ("guard_sharing", 1, "1 lets type guards resume at the branch before them; 0 does not"),
    ("inline_length", 12000, "a trace of more operations neither inlines nor unrolls"),
]

_tracer_defaults = unrolling_iterable(TRACER_DEFAULTS)


class Policy(object):
    frozen_trips = plain_trips = unroll_budget = branch_budget = guard_sharing = inline_length = 0

    def __init__(self):
        # type: () -> None
        self.enabled = True
        self.has_jit = False  # until the translator builds one
        for name, value, _ in POLICY_DEFAULTS:
            setattr(self, name, value)


policy = Policy()


def set_defaults():
    # type: () -> None
    for name, value in _tracer_defaults:
        jit.set_param(None, name, value)


def set_enabled(enabled):
    # type: (bool) -> None
    policy.enabled = enabled
