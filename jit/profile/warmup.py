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
from jit.code_state import state_of
from jit.parameters import policy
from jit.profile import thresholds
from jit.profile.thresholds import EARNED_RUNS, RUNS_IN_USE, RUNS_PER_STEP
from jit.trace.recording import recorder

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.runtime import Runtime

LOOP_THRESHOLD = jit.PARAMETERS["threshold"]
FUNCTION_THRESHOLD = jit.PARAMETERS["function_threshold"]
RUNS_FOR_COMPILED_CALL = 16
LARGEST_FUNCTION = 400  # in instructions. A chunk of data may have a loop too.
EXITS_BEFORE_PAUSE = 100
RUNS_IN_PAUSE = 64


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


@try_inline
def may_compile(runtime):
    # type: (Runtime) -> bool
    return policy.enabled and not runtime.is_hooked


@try_inline
def is_warm(code):
    # type: (Code) -> bool
    if code.runs < _program.cold_runs:
        code.runs += 1
        if code.runs & (RUNS_PER_STEP - 1) == RUNS_IN_USE:
            review(len(code.instructions) if code.runs == RUNS_IN_USE else 0)
        return False
    return may_compile(code.runtime) and not _is_paused()


@try_inline
def note_compiled_caller(code):
    # type: (Code) -> None
    """Its caller has proved hot, so it is unlikely to be in the flat part of a program."""
    if RUNS_IN_USE <= code.runs < _program.cold_runs:
        code.runs += RUNS_FOR_COMPILED_CALL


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
        _program.cold_runs = thresholds.cold_runs(new_patience)
        multiple = thresholds.multiple_of_defaults(new_patience)
        jit.set_param(None, "threshold", LOOP_THRESHOLD * multiple)
        jit.set_param(None, "function_threshold", FUNCTION_THRESHOLD * multiple)


def make_warm(code):
    # type: (Code) -> None
    code.runs = EARNED_RUNS


def set_back(code):
    # type: (Code) -> None
    code.runs = -thresholds.runs_after_setback(state_of(code).setbacks)
    state_of(code).setbacks += 1


@callback([], bool)
def admits_trace():
    # type: () -> bool
    """For code that has become hot. If not, it has to become so again."""
    review()
    return not pacing.is_resting()


@callback([])
def before_bridge():
    # type: () -> None
    review()


@callback([int, int], float)
def weight_of_exit(loop_length, flags):
    # type: (int, int) -> float
    if pacing.is_resting():
        return 0.0
    return thresholds.weight_of_exit(_program.patience, loop_length, flags)


@callback([])
def note_exit_without_bridge():
    # type: () -> None
    """A guard has failed in a call that its own bridge makes while it is recorded. Until that call
    returns it can get no bridge, and a deep recursion would leave compiled code at every level."""
    recorder.trace.exits_without_bridge += 1
    if recorder.trace.exits_without_bridge > EXITS_BEFORE_PAUSE:
        _program.paused_runs = RUNS_IN_PAUSE


@try_inline
def _is_paused():
    # type: () -> bool
    """Counts a call or an iteration."""
    if _program.paused_runs == 0:
        return False
    _program.paused_runs -= 1
    return True
