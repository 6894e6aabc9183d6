"""How hot code must be to be compiled: the more, the further compiling is beyond its share.

Most code that has run a thousand times goes on running, so that is enough at first. A large program
spreads its time over many functions, and others replace their code all the time. There the wait
rises until a function has earned its compilation by itself. A loop that is really hot passes even
the longest wait within milliseconds.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from jit import pacing
from jit.callbacks import callback
from jit.paths.current_trace import HAS_RESIDUAL, IS_IN_PIECES, JOINS, recorder

if TYPE_CHECKING:
    from interpreter.vm.code import Code

LOOP_THRESHOLD = jit.PARAMETERS["threshold"]
FUNCTION_THRESHOLD = jit.PARAMETERS["function_threshold"]
# In calls and iterations of a function: until it is in use, and for each step of patience.
RUNS_IN_USE = 30
RUNS_PER_STEP = 4096
EARNED_RUNS = RUNS_IN_USE + pacing.MAX_PATIENCE * RUNS_PER_STEP
RUNS_FOR_COMPILED_CALL = 16
# The steps for which RPython's thresholds rise by their defaults, and for which bridges copy less.
THRESHOLD_STEPS = 4
THRIFT_STEPS = 6
LARGEST_FUNCTION = 400  # in instructions. A chunk of data may have a loop too.
MAX_SETBACKS = 12
EXITS_BEFORE_PAUSE = 100
RUNS_IN_PAUSE = 64

# How much a failure of a guard counts towards a bridge. With the least, the failures take about as
# long as compiling it.
MIN_WEIGHT, WEIGHT_WITH_JOINS, MAX_WEIGHT = 0.4, 1.5, 10.0
URGENT_LENGTH = 8000


class _Program(object):
    def __init__(self):
        # type: () -> None
        self.patience = 1
        self.has_own_thresholds = False
        self.cold_runs = RUNS_IN_USE
        self.paused_runs = 0


_program = _Program()


def keep_thresholds():
    # type: () -> None
    """The user has set one, so both stay as they are."""
    _program.has_own_thresholds = True
    _program.patience, _program.cold_runs = 1, 0


def cold_runs():
    # type: () -> int
    """The calls and iterations of a function that pass before RPython's costlier counts begin."""
    return _program.cold_runs


def patience():
    # type: () -> int
    return _program.patience


@jit.dont_look_inside
def review(new_instructions=0):
    # type: (int) -> None
    """Those of a function that has come into use."""
    new_patience = pacing.patience(min(new_instructions, LARGEST_FUNCTION))
    if new_patience != _program.patience and not _program.has_own_thresholds:
        _program.patience = new_patience
        _program.cold_runs = RUNS_IN_USE + (new_patience - 1) * RUNS_PER_STEP
        multiple = 1 + (new_patience - 1) // THRESHOLD_STEPS
        jit.set_param(None, "threshold", LOOP_THRESHOLD * multiple)
        jit.set_param(None, "function_threshold", FUNCTION_THRESHOLD * multiple)


def make_warm(code):
    # type: (Code) -> None
    code.runs = EARNED_RUNS


def set_back(code):
    # type: (Code) -> None
    """Compiling it has not paid. It stays interpreted, each time for twice as long."""
    code.runs = -(EARNED_RUNS << code.setbacks)
    code.setbacks = min(code.setbacks + 1, MAX_SETBACKS)


@callback([], bool)
def admits_trace():
    # type: () -> bool
    """For a place that has become hot. If not, it has to become so again."""
    review()
    return not pacing.is_resting()


@callback([int, int], float)
def weight_of_exit(loop_length, habits):
    # type: (int, int) -> float
    """The rest of the iteration is interpreted, which costs more the longer that is, while a bridge
    that ends at a join costs little."""
    if pacing.is_resting():
        return 0.0
    if habits & IS_IN_PIECES and not habits & HAS_RESIDUAL:
        return 1.0 / _program.patience  # its next piece costs as much as a whole trace
    if habits & HAS_RESIDUAL or (habits & JOINS and thrift() == 1):
        return min(WEIGHT_WITH_JOINS * (1.0 + float(loop_length) / URGENT_LENGTH), MAX_WEIGHT)
    return max(1.0 - float(_program.patience - 1) / pacing.MAX_PATIENCE, MIN_WEIGHT)


@callback([])
def note_exit_without_bridge():
    # type: () -> None
    """A guard has failed in a call that its own bridge makes while it is recorded. Until that call
    returns it can get no bridge, and a deep recursion would leave compiled code at every level."""
    recorder.trace.exits_without_bridge += 1
    if recorder.trace.exits_without_bridge > EXITS_BEFORE_PAUSE:
        _program.paused_runs = RUNS_IN_PAUSE


@try_inline
def is_paused():
    # type: () -> bool
    """Counts a call or an iteration."""
    if _program.paused_runs == 0:
        return False
    _program.paused_runs -= 1
    return True


def thrift():
    # type: () -> int
    """By how much the side paths of a trace copy less: 1 while compiling is within its share. With
    many paths, shared code is warm long before copies would be."""
    steps = max(_program.patience // THRIFT_STEPS, 1)
    return steps * steps
