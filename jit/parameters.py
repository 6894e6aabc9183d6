"""The JIT's settings. They are those of the process, as RPython's own are."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.unroll import unrolling_iterable

from interpreter.process import native

# RPython's parameters, where frostlua departs from their defaults.
TRACER_DEFAULTS = [
    ("trace_limit", 30000),
    ("trace_eagerness", 10),
]

# Names, defaults and descriptions. `-O` sets each to any count up to `tuning.MAX_COUNT`.
POLICY_DEFAULTS = [
    ("compile_share", 12, "percent of the time that compiling may take unearned; 100 for any"),
    ("max_pause", 2000, "microseconds of compiling in one piece, about; 0 for no limit"),
    ("code_memory", 256, "megabytes of machine code and residuals, beyond which cold code goes"),
    ("specialize", 16, "runs over the same frozen data before code is specialized; 0 for never"),
    ("min_saving", 400, "the instructions that a residual must save, unless it is inlined"),
    ("unroll_budget", 1000000, "the longest loop that is ever unrolled"),
    ("copy_length", 8000, "operations that a loop and its bridges record before their paths join"),
    ("join_guards", 12, "guards that call for a join, as one test of the program does"),
]

_tracer_defaults = unrolling_iterable(TRACER_DEFAULTS)


class Policy(object):
    compile_share = max_pause = code_memory = specialize = min_saving = unroll_budget = 0
    copy_length = join_guards = 0

    def __init__(self):
        # type: () -> None
        self.enabled = True  # the tracer
        self.is_switched_on = True
        self.has_jit = False  # until the translator builds one
        for name, value, _ in POLICY_DEFAULTS:
            setattr(self, name, value)

    def is_tracing(self):
        # type: () -> bool
        return self.has_jit and self.enabled

    def may_trace(self):
        # type: () -> bool
        """Without a JIT, the specializer decides as it would with one, for the sake of tests."""
        return self.enabled or not self.has_jit

    def is_eager(self):
        # type: () -> bool
        """Whether counts alone say when to compile, and no clock."""
        return self.compile_share >= 100 or not we_are_translated()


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
