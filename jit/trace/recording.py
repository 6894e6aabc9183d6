"""The trace that is being recorded. The tracer's callbacks have no other way to find it."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.memory import heap
from jit import code_memory, pacing
from jit.callbacks import callback
from jit.trace.calls.rule import Decision
from jit.trace.joins.planner import Planner
from jit.trace.progress import Progress

if TYPE_CHECKING:
    from interpreter.vm.code import Code


class Trace(object):
    def __init__(self, outer, progress):
        # type: (Trace, Progress) -> None
        self.outer = outer  # Lua code that runs while one trace is recorded can start another
        self.progress = progress
        self.planner = Planner()
        self.is_at_entry = progress.starts_function
        self.is_in_inlined_call = False
        self.exits_without_bridge = 0
        # Of the call that is being recorded.
        self.caller = None  # type: Code
        self.is_close_to_base = self.is_later_guess = self.enters_dispatch = False
        self.callee_count = 1
        self.decision = Decision(True)


class _Recorder(object):
    def __init__(self):
        # type: () -> None
        self.trace = Trace(None, Progress(0, 0, 0, False))


recorder = _Recorder()


@callback([int, int, int, bool])
def begin(earlier_bridges, earlier_length, flags, starts_function):
    # type: (int, int, int, bool) -> None
    heap.make_room()
    code_memory.make_room()
    pacing.note_start()
    recorder.trace = Trace(
        recorder.trace, Progress(earlier_bridges, earlier_length, flags, starts_function))


@callback([])
def end():
    # type: () -> None
    recorder.trace = recorder.trace.outer


def is_at_entry():
    # type: () -> bool
    """True once, at the first instruction of the trace of a whole function."""
    return _take_entry(jit.current_trace_length())


@jit.elidable
def _take_entry(trace_length):
    # type: (int) -> bool
    if trace_length < 0 or not recorder.trace.is_at_entry:
        return False
    recorder.trace.is_at_entry = False
    return True


def is_in_inlined_call():
    # type: () -> bool
    return _is_in_inlined_call(jit.current_trace_length())


@jit.elidable
def _is_in_inlined_call(trace_length):
    # type: (int) -> bool
    return trace_length >= 0 and recorder.trace.is_in_inlined_call
