"""How long code stays interpreted: the more of it is in use, the longer.

A large program spreads its time over many functions, and most of them would never repay their
compilation. Only functions that run again and again count: data, scripts that run once and the idle
part of a library do not. A loop that is really hot passes even the highest threshold within
milliseconds.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from jit.callbacks import callback
from jit.parameters import policy
from jit.paths.current_trace import recorder

if TYPE_CHECKING:
    from interpreter.vm.runtime import Runtime

LOOP_THRESHOLD = jit.PARAMETERS["threshold"]
FUNCTION_THRESHOLD = jit.PARAMETERS["function_threshold"]
# The calls and iterations after which a function is in use.
RUNS_IN_USE = 30
RUNS_FOR_COMPILED_CALL = 15
# In instructions. A chunk of data may have a loop too.
SMALL_PROGRAM = 1500
LARGEST_FUNCTION = 400
EXITS_BEFORE_PAUSE = 100
RUNS_IN_PAUSE = 64


class _Program(object):
    def __init__(self):
        # type: () -> None
        self.factor = 1
        self.has_own_thresholds = False
        self.cold_runs = RUNS_IN_USE
        self.paused_runs = 0


_program = _Program()


def keep_thresholds():
    # type: () -> None
    """The user has set one, so both stay as they are."""
    _program.has_own_thresholds = True
    _program.cold_runs = 0


def cold_runs():
    # type: () -> int
    """The calls and iterations of a function that pass before RPython's costlier counts begin."""
    return _program.cold_runs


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
    """By how much the side paths of a trace copy less: 1 in a small program. A large one has so
    many paths that shared code is warm long before copies would be."""
    steps = max(_program.factor // max(policy.thrift_steps, 1), 1)
    return steps * steps


@jit.dont_look_inside
def note_in_use(runtime, instructions):
    # type: (Runtime, int) -> None
    """The largest runtime counts, since many small states are no large program."""
    runtime.instructions_in_use += min(instructions, LARGEST_FUNCTION)
    excess = max(runtime.instructions_in_use - SMALL_PROGRAM, 0)
    factor = min(1 + excess // max(policy.patience_step, 1), policy.max_patience)
    if factor > _program.factor and not _program.has_own_thresholds:
        _program.factor = factor
        _program.cold_runs = RUNS_IN_USE + (factor - 1) * policy.cold_runs
        multiple = 1 + (factor - 1) // max(policy.threshold_steps, 1)
        jit.set_param(None, "threshold", LOOP_THRESHOLD * multiple)
        jit.set_param(None, "function_threshold", FUNCTION_THRESHOLD * multiple)
