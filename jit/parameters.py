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

# Names, defaults and descriptions. `-O` sets each to any count up to `tuning.MAX_COUNT`.
POLICY_DEFAULTS = [
    ("frozen_trips", 64, "the longest loop over frozen data that is unrolled at once"),
    ("trip_wait", 8, "the passes that a longer one waits, for each of its iterations"),
    ("unroll_budget", 20000, "the longest that is ever unrolled"),
    ("plain_trips", 4, "the longest other loop with constant bounds that is unrolled"),
    ("short_trips", 16, "a loop that seldom runs longer stays in the trace that inlines it"),
    ("copy_length", 8000, "operations that a loop and its bridges record before their paths join"),
    ("join_guards", 12, "guards that call for a join, as one test of the program does"),
    ("code_budget", 8000000, "operations of one loop, beyond which nothing more is specialized"),
    ("urgent_length", 8000, "operations of a loop with joins that double the weight of its exits"),
    ("eager_total", 300, "bridges of other code that halve the weight of its exits"),
    ("version_uses", 600, "uses that earn one of many frozen tables code of its own"),
    ("max_versions", 500, "how many tables get that at one place"),
    ("frozen_helper", 150, "a walk over frozen data inlines functions of this many instructions"),
    ("shared_copies", 2, "inlined copies of a large frozen table that has several parents"),
    ("shared_labels", 3, "the joins in a copy that make it large"),
    ("patience_step", 100, "instructions in use that make code wait a step longer"),
    ("max_patience", 50, "the most steps that the code of a large program waits"),
    ("cold_runs", 4000, "calls and iterations that a function waits for each step"),
    ("threshold_steps", 4, "steps for which the thresholds also rise by their defaults"),
    ("thrift_steps", 6, "steps from which its bridges inline less, and join sooner"),
    ("long_trace", 12000, "a longer trace inlines and unrolls only for frozen data"),
    ("short_trace", 100, "a trace of fewer operations always inlines"),
    ("inline_length", 6000, "how long a loop inlines, which its bridges divide among themselves"),
    ("entry_handicap", 7, "the bridges that the trace of a whole function counts as having"),
    ("tiny_function", 12, "a function of up to this many instructions is always inlined"),
    ("linear_recursion", 12, "inlined levels of a recursive function that has one call"),
    ("tree_recursion", 3, "inlined levels above the base case of one that has more"),
    ("recursion_length", 3000, "how long a trace through such a function inlines"),
    ("recursion_bridges", 2, "the bridges of a loop that inline one level of other recursion"),
]

# Of policies that joins have replaced. Programs may still set them, to no effect.
RETIRED = ["branch_budget", "eager_bridges", "detour_uses"]

_tracer_defaults = unrolling_iterable(TRACER_DEFAULTS)


class Policy(object):
    frozen_trips = plain_trips = unroll_budget = trip_wait = long_trace = short_trace = 0
    inline_length = entry_handicap = tiny_function = linear_recursion = tree_recursion = 0
    patience_step = max_patience = recursion_length = recursion_bridges = cold_runs = 0
    copy_length = join_guards = code_budget = urgent_length = eager_total = 0
    version_uses = max_versions = frozen_helper = threshold_steps = thrift_steps = 0
    shared_copies = shared_labels = short_trips = 0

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
