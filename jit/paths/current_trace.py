"""What the policies for inlining, unrolling and joins know of the trace being recorded."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.bytecode import opcodes
from interpreter.memory import heap
from jit import code_memory, pacing
from jit.callbacks import callback
from jit.parameters import policy
from jit.paths.forks import Forks

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# What a loop remembers of the traces that belong to it, for its later bridges.
HAS_RESIDUAL = 1
JOINS = 2
IS_IN_PIECES = 4
MAX_LOOP_LENGTH = 8000000  # in operations, with its bridges. Beyond it nothing more is inlined.


class Trace(object):
    def __init__(self, outer, earlier_bridges, earlier_length, habits, starts_function):
        # type: (Trace, int, int, int, bool) -> None
        self.outer = outer  # Lua code that runs while one trace is recorded can start another
        self.earlier_bridges = earlier_bridges  # of the same loop; 0 unless this is a bridge
        self.earlier_length = earlier_length  # the operations recorded for that loop so far
        self.length = 0
        self.has_residual = bool(habits & HAS_RESIDUAL)
        self.joins = bool(habits & JOINS)
        self.is_in_pieces = bool(habits & IS_IN_PIECES)
        self.starts_function = starts_function
        self.is_at_entry = starts_function
        self.is_in_inlined_call = False
        self.exits_without_bridge = 0

        self.caller = None  # type: Code
        self.is_close_to_base = False
        self.inlines_call = True
        self.keeps_inlining_callee = False
        self.call_is_once_only = False

        self.has_advanced = False  # by a whole instruction
        self.last_opcode = opcodes.FORLOOP  # a bridge may start in a test or at the end of a loop
        self.last_code = None  # type: Code
        self.last_pc = 0
        self.depth = 0  # of inlining
        self.forks = Forks()
        self.checks_since_join = 0  # the guards that are no tests of the program
        self.guards_since_join = 0
        self.guards_in_iteration = 0
        self.guards_in_step = 0

    def total_length(self):
        # type: () -> int
        return self.earlier_length + self.length

    def is_short(self):
        # type: () -> bool
        return 4 * self.earlier_length <= policy.copy_length

    def has_room(self):
        # type: () -> bool
        return self.total_length() <= MAX_LOOP_LENGTH


class _Recorder(object):
    def __init__(self):
        # type: () -> None
        self.trace = Trace(None, 0, 0, 0, False)


recorder = _Recorder()


@callback([int, int, int, bool])
def begin(earlier_bridges, earlier_length, habits, starts_function):
    # type: (int, int, int, bool) -> None
    heap.make_room()
    code_memory.make_room()
    pacing.note_start()
    recorder.trace = Trace(recorder.trace, earlier_bridges, earlier_length, habits, starts_function)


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
