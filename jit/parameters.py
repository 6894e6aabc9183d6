"""The JIT's settings. They are those of the process, as RPython's own are."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.unroll import unrolling_iterable

from interpreter.process import native

# RPython's parameters, where frostlua departs from their defaults.
TRACER_DEFAULTS = [
    ("trace_limit", 30000),
    ("trace_eagerness", 50),
]

MAX_TRIPS = 1000

# Names, defaults and descriptions. `-O` sets each to any count up to `tuning.MAX_COUNT`.
POLICY_DEFAULTS = [
    ("frozen_trips", 64, "the longest loop over frozen data that is unrolled"),
    ("plain_trips", 4, "the longest other loop with constant bounds that is unrolled"),
    ("unroll_budget", 2000, "iterations of one loop that all its traces together may unroll"),
    ("branch_budget", 2000, "how much of one unrolled loop its bridges may repeat"),
    ("patience_step", 400, "loaded instructions for which the thresholds rise by their defaults"),
    ("max_patience", 80, "the most by which a large program multiplies the thresholds"),
    ("cold_runs", 1000, "calls and iterations that a function waits, for each such multiple"),
    ("long_trace", 12000, "a trace of more operations neither inlines nor unrolls"),
    ("short_trace", 100, "a trace of fewer operations always inlines"),
    ("inline_length", 2000, "how long a loop inlines, which its bridges divide among themselves"),
    ("entry_handicap", 7, "the bridges that the trace of a whole function counts as having"),
    ("tiny_function", 12, "a function of up to this many instructions is always inlined"),
    ("linear_recursion", 12, "inlined levels of a recursive function that has one call"),
    ("tree_recursion", 3, "inlined levels above the base case of one that has more"),
    ("recursion_length", 3000, "how long a trace through such a function inlines"),
    ("recursion_bridges", 2, "the bridges of a loop that inline one level of other recursion"),
    ("eager_bridges", 64, "the bridges that a loop gets before new ones start as detours"),
    ("eager_total", 100, "the same for all loops together"),
    ("detour_uses", 40, "uses that make a detour a bridge, for each bridge that there is"),
]

_tracer_defaults = unrolling_iterable(TRACER_DEFAULTS)


class Policy(object):
    frozen_trips = plain_trips = unroll_budget = branch_budget = long_trace = short_trace = 0
    inline_length = entry_handicap = tiny_function = linear_recursion = tree_recursion = 0
    patience_step = max_patience = recursion_length = recursion_bridges = cold_runs = 0
    eager_bridges = eager_total = detour_uses = 0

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
    """It stays off where the system forbids executable memory."""
    policy.enabled = enabled and (not we_are_translated() or native.may_execute_memory() != 0)
