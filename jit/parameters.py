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
    ("specialize", 16, "runs over the same frozen data before code is specialized; 0 for never"),
    ("min_saving", 400, "the instructions that a residual must save, unless it is inlined"),
    ("test_cost", 200, "microseconds that tracing is taken to cost, for each test of a residual"),
    ("step_cost", 800, "picoseconds that an instruction is taken to cost in a plain trace"),
    ("call_steps", 30, "instructions that a recursive call counts as there"),
    ("due_share", 2, "tracing may cost so many times what interpreting a residual has"),
    ("sitting", 6, "a slow residual waits until it would have saved that cost so many times"),
    ("frozen_trips", 1000, "about how many iterations over frozen data are specialized at once"),
    ("trip_wait", 0, "the runs that a longer walk waits before the next of those pieces"),
    ("unroll_budget", 1000000, "the longest loop that is ever unrolled"),
    ("version_uses", 8, "more runs that a frozen table waits, for each other that has a residual"),
    ("max_versions", 10000, "how many tables get one at one place"),
    ("shared_copies", 2, "inlined copies of a large frozen table that has several parents"),
    ("shared_labels", 3, "about how many joins make a copy large"),
    ("plain_trips", 4, "the longest loop with constant bounds that is unrolled"),
    ("short_trips", 16, "a loop that seldom runs longer stays in the trace that inlines it"),
    ("copy_length", 8000, "operations that a loop and its bridges record before their paths join"),
    ("join_guards", 12, "guards that call for a join, as one test of the program does"),
    ("code_budget", 8000000, "operations of one loop, beyond which nothing more is inlined"),
    ("urgent_length", 8000, "operations of a loop with joins that double the weight of its exits"),
    ("eager_total", 300, "bridges of other code that halve the weight of its exits"),
    ("frozen_helper", 150, "a residual's trace inlines functions of this many instructions"),
    ("patience_step", 100, "instructions in use that make code wait a step longer"),
    ("max_patience", 50, "the most steps that the code of a large program waits"),
    ("cold_runs", 4000, "calls and iterations that a function waits for each step"),
    ("threshold_steps", 4, "steps for which the thresholds also rise by their defaults"),
    ("thrift_steps", 6, "steps from which its bridges inline less, and join sooner"),
    ("long_trace", 12000, "a longer trace inlines and unrolls only in a residual"),
    ("short_trace", 100, "a trace of fewer operations always inlines"),
    ("inline_length", 6000, "how long a loop inlines, which its bridges divide among themselves"),
    ("entry_handicap", 7, "the bridges that the trace of a whole function counts as having"),
    ("tiny_function", 12, "a function of up to this many instructions is always inlined"),
    ("linear_recursion", 12, "inlined levels of a recursive function that has one call"),
    ("tree_recursion", 3, "inlined levels above the base case of one that has more"),
    ("recursion_length", 3000, "how long a trace through such a function inlines"),
    ("recursion_bridges", 2, "the bridges of a loop that inline one level of other recursion"),
]

_tracer_defaults = unrolling_iterable(TRACER_DEFAULTS)


class Policy(object):
    plain_trips = long_trace = short_trace = 0
    inline_length = entry_handicap = tiny_function = linear_recursion = tree_recursion = 0
    patience_step = max_patience = recursion_length = recursion_bridges = cold_runs = 0
    copy_length = join_guards = code_budget = urgent_length = eager_total = 0
    frozen_helper = threshold_steps = thrift_steps = 0
    short_trips = specialize = min_saving = frozen_trips = trip_wait = unroll_budget = 0
    test_cost = step_cost = call_steps = due_share = sitting = 0
    version_uses = max_versions = shared_copies = shared_labels = 0

    def __init__(self):
        # type: () -> None
        self.enabled = True  # the tracer
        self.is_switched_on = True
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
    """The tracer stays off where the system forbids executable memory."""
    policy.is_switched_on = enabled
    policy.enabled = enabled and (not we_are_translated() or native.may_execute_memory() != 0)
