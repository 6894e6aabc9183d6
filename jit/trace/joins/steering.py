"""Tells the tracer what to do before each instruction."""
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.vm.code import Code
from interpreter.vm.steps import PC_MASK
from jit.callbacks import REFERENCE, Reference, callback
from jit.code_state import control_flow_of, state_of
from jit.parameters import policy
from jit.profile import thresholds, warmup
from jit.trace.joins.control_flow import ARRIVAL, HAS_LABEL, LOOP_HEAD
from jit.trace.progress import HAS_RESIDUAL, IS_IN_PIECES, JOINS
from jit.trace.recording import recorder

LOOK = 1          # jump to a label for this join point, if there is one
MAKE = 2          # the same, and otherwise make one
AT_LOOP = 4       # the head of a loop that is not unrolled
STAYS = 8         # that loop is inlined and short, and stays in this trace
MAY_RECUR = 16    # an inlined call, which becomes a real one if the same is under way already
END_PIECE = 32    # compile what there is, and leave the rest to a bridge

MAX_SEGMENT_LENGTH = 4000  # operations between two labels
# Checks of types multiply paths within straight code. It shows in the bridges that begin alike.
MAX_ARRIVALS = 8
OPERATIONS_PER_MICROSECOND = 4  # that a piece records; compiling them takes as long again


@callback([REFERENCE, int, int, bool, bool, int, int, int], int)
def before_instruction(code_reference, position, depth, is_called_from_lua, closes_loop, length,
                       segment_length, guards):
    # type: (Reference, int, int, bool, bool, int, int, int) -> int
    """`guards` is how many the last instruction has recorded."""
    code, trace = cast_gcref_to_instance(Code, code_reference), recorder.trace
    progress, pc, is_first = trace.progress, position & PC_MASK, not trace.planner.has_begun()
    trace.is_in_inlined_call = is_called_from_lua
    trace.planner.advance(control_flow_of(code), pc, depth, guards, policy.join_guards)
    progress.length = length
    if trace.enters_dispatch:
        trace.enters_dispatch = False
        progress.note_dispatch(depth)
    if code.origins is not None:
        progress.flags |= HAS_RESIDUAL
    if progress.has_copied_enough(policy.copy_length, thresholds.copy_cost(warmup.patience())):
        progress.flags |= JOINS
    if 0 < policy.max_pause * OPERATIONS_PER_MICROSECOND < length and not (is_first or closes_loop):
        progress.flags |= IS_IN_PIECES | JOINS
        return END_PIECE
    if position == 0 and depth > 0 and trace.decision.is_once_only:
        trace.decision.is_once_only = False
        return MAY_RECUR
    if is_called_from_lua and position == pc and _starts_short_loop(code, pc) and (
            progress.has_room()):
        return STAYS
    if not progress.has(JOINS | HAS_RESIDUAL):
        return 0
    marks = trace.planner.flow.marks
    mark = marks[pc]
    action = AT_LOOP if mark & LOOP_HEAD and position == pc and pc > 0 else 0
    if not progress.has(JOINS):
        return action
    begins_bridge = is_first and progress.earlier_bridges > 0
    marks[pc] += ARRIVAL * int(begins_bridge)
    if (trace.planner.calls_for_label(policy.join_guards) or segment_length > MAX_SEGMENT_LENGTH or
            begins_bridge and mark >= MAX_ARRIVALS * ARRIVAL):
        return action | MAKE
    return action | LOOK if mark & HAS_LABEL else action


def _starts_short_loop(code, pc):
    # type: (Code, int) -> bool
    if pc == 0 or not data_flow.opens_loop(op.opcode_of(code.instructions[pc - 1])):
        return False
    if state_of(code).own_recursion is not None or state_of(code).is_reentered:
        return False  # most of its calls are real anyway
    return code.loop_site(pc - 1).is_short()


@callback([])
def note_label():
    # type: () -> None
    recorder.trace.progress.flags |= JOINS
    recorder.trace.planner.note_label()


@callback([], bool)
def is_in_pieces():
    # type: () -> bool
    return recorder.trace.progress.has(IS_IN_PIECES)


@callback([], bool)
def is_short_loop():
    # type: () -> bool
    """Whether boxing at its head would be much of its work."""
    return recorder.trace.progress.is_short(policy.copy_length)


@callback([REFERENCE])
def note_changed_list(code_reference):
    # type: (Reference) -> None
    """A list has gone from integers to floats, say, and is likely to stay so. A loop at a label
    repeats all its checks, so it is compiled again: once, and not if a long trace would go too."""
    code = cast_gcref_to_instance(Code, code_reference)
    if state_of(code).may_compile_again:
        state_of(code).may_compile_again = False
        code.assumptions.invalidate("a loop met another kind of list")


@callback([], bool)
def is_crowded():
    # type: () -> bool
    """Whether new contexts share the code of a join point. Those that vary apart would multiply."""
    return recorder.trace.progress.is_crowded()
