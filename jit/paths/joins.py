"""Where traces join: the policy that `jit/joining/` carries out.

A bridge repeats all that follows its guard, so paths multiply. That is the fastest code while there
are few. Once a loop has recorded `copy_length` operations, its traces get labels where paths of the
program meet, and a trace that reaches a label for the same place (`places.py`) ends in a jump to
it. So the code grows with the program, and not with the paths through it.
"""
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.vm.code import Code
from jit.callbacks import REFERENCE, Reference, callback
from jit.drivers import PC_MASK
from jit.parameters import policy
from jit.paths import warmup
from jit.paths.current_trace import Trace, recorder
from jit.paths.flow import ARRIVAL, HAS_LABEL, LOOP_HEAD, MEETING, MEETING_HEAD, Flow, flow_of
from jit.paths.forks import ANYWHERE

# What the tracer is to do before an instruction.
LOOK = 1          # jump to a label for this place, if there is one
MAKE = 2          # the same, and otherwise make one
AT_LOOP = 4       # the head of a loop that is not unrolled
STAYS = 8         # that loop is inlined and short, and stays in this trace
MAY_RECUR = 16    # an inlined call, which becomes a real one if the same is under way already
END_PIECE = 32    # compile what there is, and leave the rest to a bridge

# Where paths are not known to meet, a label waits for this many tests, or this many operations.
TESTS_BEFORE_HEAD = 2
MAX_TESTS = 12
MAX_SEGMENT_LENGTH = 4000
# Checks of types multiply paths within straight code. It shows in the bridges that begin alike.
MAX_ARRIVALS = 8
OPERATIONS_PER_MICROSECOND = 4  # that a piece records; compiling them takes as long again
CROWDED_LENGTH = 500000


@callback([REFERENCE, int, int, bool, bool, int, int, int], int)
def before_instruction(code_reference, position, depth, is_called_from_lua, closes_loop, length,
                       segment_length, guards):
    # type: (Reference, int, int, bool, bool, int, int, int) -> int
    """`guards` is how many the last instruction has recorded."""
    code, trace = cast_gcref_to_instance(Code, code_reference), recorder.trace
    pc = position & PC_MASK
    trace.length = length
    trace.is_in_inlined_call = is_called_from_lua
    trace.has_residual |= code.origins is not None
    last_opcode = trace.last_opcode
    _weigh(trace, code, pc, depth, guards)
    if trace.length + trace.earlier_length * warmup.thrift() > policy.copy_length:
        trace.joins = True
    if 0 < policy.max_pause * OPERATIONS_PER_MICROSECOND < length and trace.has_advanced and (
            not closes_loop):
        trace.is_in_pieces = trace.joins = True
        return END_PIECE
    begins_bridge, trace.has_advanced = trace.earlier_bridges > 0 and not trace.has_advanced, True
    if position == 0 and depth > 0 and trace.call_is_once_only:
        trace.call_is_once_only = False
        return MAY_RECUR
    if is_called_from_lua and position == pc and _starts_short_loop(code, pc) and trace.has_room():
        return STAYS
    if not trace.joins and not trace.has_residual:
        return 0
    flow = flow_of(code)
    place = flow.places[pc]
    action = 0
    if place & LOOP_HEAD and position == pc and pc > 0:
        action = AT_LOOP
    if not trace.joins:
        return action
    flow.places[pc] += ARRIVAL * int(begins_bridge)
    if (_calls_for_label(trace, flow, pc, last_opcode) or segment_length > MAX_SEGMENT_LENGTH or
            begins_bridge and place >= MAX_ARRIVALS * ARRIVAL):
        return action | MAKE
    return action | LOOK if place & HAS_LABEL else action


def _starts_short_loop(code, pc):
    # type: (Code, int) -> bool
    if pc == 0 or not data_flow.opens_loop(op.opcode_of(code.instructions[pc - 1])):
        return False
    if code.own_recursion is not None or code.is_reentered:
        return False  # most of its calls are real anyway
    return code.loop_site(pc - 1).is_short()


def _calls_for_label(trace, flow, pc, last_opcode):
    # type: (Trace, Flow, int, int) -> bool
    test, place = policy.join_guards, flow.places[pc]
    if place & LOOP_HEAD:
        # A step along a link with one test goes down a tree, whose paths never meet.
        guards = trace.guards_in_step if last_opcode == op.LOOP else trace.guards_since_join
        trace.guards_in_step = 0
        follows_iterator = last_opcode == op.RETURN or last_opcode == op.RETURN1
        if (data_flow.closes_loop(last_opcode) or follows_iterator) and (
                guards >= TESTS_BEFORE_HEAD * test or
                (place & MEETING_HEAD and trace.guards_in_iteration >= test)):
            return True
    if place & MEETING and (
            trace.checks_since_join >= test or trace.forks.meet_at(trace.depth, flow, pc)):
        return True
    return trace.guards_since_join >= MAX_TESTS * test


def _weigh(trace, code, pc, depth, guards):
    # type: (Trace, Code, int, int, int) -> None
    """A test of the program is likely to go both ways, so one calls for a label."""
    if depth < trace.depth:
        trace.forks.return_to(depth)
    follows_in_frame = depth == trace.depth and code is trace.last_code
    if follows_in_frame and pc <= trace.last_pc:
        trace.forks.repeat_loop(depth, flow_of(code), trace.last_pc)
    if guards > 0 and (data_flow.is_test(trace.last_opcode) or trace.last_opcode >= op.FORPREP):
        guards = policy.join_guards
        if follows_in_frame and data_flow.jumps_forward(trace.last_opcode):
            trace.forks.add_test(depth, code.instructions[trace.last_pc], trace.last_pc, pc)
        else:
            trace.forks.add(depth, ANYWHERE)
    else:
        trace.checks_since_join += guards
    trace.guards_since_join += guards
    trace.guards_in_iteration += guards
    trace.guards_in_step += guards
    trace.last_code, trace.last_pc, trace.depth = code, pc, depth
    trace.last_opcode = op.opcode_of(code.instructions[pc])


@callback([REFERENCE, int])
def note_label(code_reference, position):
    # type: (Reference, int) -> None
    flow, pc = flow_of(cast_gcref_to_instance(Code, code_reference)), position & PC_MASK
    trace = recorder.trace
    flow.places[pc] |= HAS_LABEL
    trace.joins = True
    trace.guards_since_join = trace.checks_since_join = trace.guards_in_step = 0
    trace.forks.close_at(trace.depth, flow, pc)
    if flow.places[pc] & MEETING_HEAD:
        trace.guards_in_iteration = 0


@callback([], bool)
def is_in_pieces():
    # type: () -> bool
    return recorder.trace.is_in_pieces


@callback([], bool)
def is_short_loop():
    # type: () -> bool
    """Whether boxing at its head would be much of its work."""
    return recorder.trace.is_short()


@callback([REFERENCE])
def note_changed_list(code_reference):
    # type: (Reference) -> None
    """A list has gone from integers to floats, say, and is likely to stay so. A loop at a label
    repeats all its checks, so it is compiled again: once, and not if a long trace would go too."""
    code = cast_gcref_to_instance(Code, code_reference)
    if code.may_compile_again:
        code.may_compile_again = False
        code.assumptions.invalidate("a loop met another kind of list")


@callback([], bool)
def is_crowded():
    # type: () -> bool
    """Whether new contexts share the code of a place. Several that vary apart would multiply."""
    return recorder.trace.total_length() > CROWDED_LENGTH
