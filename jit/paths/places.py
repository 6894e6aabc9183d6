"""Where a trace stands, as the tracer shows it frame by frame.

A *place* is the pc of each inlined frame, and the constants that say where in the frozen data the
program is. Its *context* is the frozen tables, closures and names that those frames still need.
"""
from typing import List

from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import compute_hash, compute_identity_hash
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import GOLDEN_RATIO, W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from jit.callbacks import REFERENCE, Reference, callback
from jit.drivers import PC_MASK
from jit.paths import roles, sharing
from jit.paths.current_trace import recorder
from jit.paths.cursors import NO_REGISTER
from jit.paths.flow import NO_FLAG, flow_of
from jit.paths.inlining import is_one_of_many
from jit.paths.unrolling import LoopSite
from jit.specializing import frozen

MAX_INLINED_FRAMES = 60
MAX_IDENTICAL_CALLS = 2


class _Call(object):
    def __init__(self, code, pc):
        # type: (Code, int) -> None
        self.code = code
        self.identity = _mixed(r_uint(0), compute_identity_hash(code))  # with its context
        self.position = _mixed(r_uint(0), pc)  # with those of its loops
        self.has_context = False


class _Survey(object):
    """The tracer shows it each frame from the outermost, and then each constant of that frame."""

    def __init__(self):
        # type: () -> None
        self.frame = None  # type: Frame
        self.begin()

    def begin(self):
        # type: () -> None
        self.place = self.context = r_uint(0)
        self.calls = []  # type: List[_Call]
        self.loops = []  # type: List[LoopSite]  # those under way
        self.holds_context = False
        self.roles = ""
        self.pc = 0
        self.is_inlined = False
        self.flag = NO_FLAG  # of the innermost frame
        self.knows_flag = False
        self.next_cursor = NO_REGISTER  # that is about to be assigned to one
        self.awaits_cursor = False  # from the call that the last frame makes

    def add_context(self, value_hash):
        # type: (int) -> None
        self.context = _mixed(self.context, value_hash)


_survey = _Survey()


def _mixed(accumulated, value):
    # type: (r_uint, int) -> r_uint
    word = (accumulated ^ r_uint(value)) * GOLDEN_RATIO
    return word ^ (word >> 29)


@callback([])
def begin_survey():
    # type: () -> None
    _survey.begin()


@callback([REFERENCE, int, bool, bool, bool], str)
def survey_frame(frame_reference, position, restarts_loop, is_inlined, function_is_constant):
    # type: (Reference, int, bool, bool, bool) -> str
    """The roles of its registers. The position is -1 for all but the innermost frame."""
    frame = cast_gcref_to_instance(Frame, frame_reference)
    code = frame.w_function.code
    pc = frame.pc if position < 0 else position & PC_MASK
    _survey.frame, _survey.pc, _survey.is_inlined = frame, pc, is_inlined
    _survey.flag = NO_FLAG if position < 0 else flow_of(code).next_flag(pc)
    _survey.roles = roles.of_registers(code, pc, position >= 0, restarts_loop and position >= 0)
    _find_next_cursor(code, pc, position >= 0)
    _survey.place = _mixed(_mixed(_survey.place, compute_identity_hash(code)), pc)
    for closing_pc in flow_of(code).loops_around(pc):
        _survey.loops.append(code.loop_site(closing_pc))
    _survey.calls.append(_Call(code, pc))
    if function_is_constant and is_one_of_many(frame.w_function):
        _add_to_call(compute_identity_hash(frame.w_function))
        _survey.add_context(compute_identity_hash(frame.w_function))
        _survey.holds_context |= code.assumptions.meets_many_tables
    return _survey.roles


def _find_next_cursor(code, pc, is_innermost):
    # type: (Code, int, bool) -> None
    """The paths of `at = test and yes or no` meet before the assignment, but must not join."""
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    _survey.next_cursor = NO_REGISTER
    if not is_innermost:
        if opcode != op.TAILCALL:
            _survey.awaits_cursor = opcode == op.CALL and _moves_cursor(code.instructions[pc + 1])
    elif _moves_cursor(instruction) or (
            _survey.awaits_cursor and opcode == op.RETURN1 and not instruction & op.FLAG_B):
        _survey.next_cursor = op.b_of(instruction)


def _moves_cursor(instruction):
    # type: (int) -> bool
    return (op.opcode_of(instruction) == op.MOVE and not instruction & op.FLAG_B and
            _survey.roles[op.a_of(instruction)] == roles.CONTROL)


def _add_to_call(value_hash):
    # type: (int) -> None
    _survey.calls[-1].identity = _mixed(_survey.calls[-1].identity, value_hash)
    _survey.calls[-1].has_context = True


@callback([int])
def survey_constant(register):
    # type: (int) -> None
    role, w_value = _survey.roles[register], _survey.frame.get(register)
    code = _survey.frame.w_function.code
    is_frozen = isinstance(w_value, W_Table) and frozen.can_fold(w_value)
    _survey.knows_flag |= register == _survey.flag and isinstance(w_value, W_Boolean)
    if register == code.name_parameter and role != roles.CARRIED and isinstance(w_value, W_String):
        _add_to_call(compute_hash(w_value.text()))
        if _is_still_needed(code, register):
            _survey.add_context(_hash_of(w_value))
    if role == roles.CONTROL or register == _survey.next_cursor:
        _survey.place = _mixed(_mixed(_survey.place, register), _hash_of(w_value))
        _survey.calls[-1].position = _mixed(_survey.calls[-1].position, _hash_of(w_value))
        _survey.holds_context |= _steers_outer_walk(code, register)
    elif role == roles.DEAD or role == roles.CARRIED:
        return
    if not is_frozen and not (isinstance(w_value, W_LuaFunction) and is_one_of_many(w_value)):
        return
    if register < code.parameter_count:
        _add_to_call(compute_identity_hash(w_value))
    if (role == roles.FIXED or role == roles.OUTER) and _is_still_needed(code, register):
        _survey.add_context(compute_identity_hash(w_value) + register)
        _survey.holds_context |= is_frozen and code.assumptions.meets_many_tables and (
            _survey.is_inlined or _is_loaded_among_many(code, register))


def _hash_of(w_value):
    # type: (W_Root) -> int
    """Not `identity`, which would write to a table behind the tracer's back. Equal strings differ
    here, since a label could keep only one of them as a constant."""
    if w_value is None:
        return 0
    if isinstance(w_value, W_Number):
        return intmask(float2longlong(w_value.as_float()))
    return compute_identity_hash(w_value)


def _is_still_needed(code, register):
    # type: (Code, int) -> bool
    flow = flow_of(code)
    if _survey.roles[register] == roles.OUTER:
        return flow.is_live(op.c_of(code.instructions[flow.loops_around(_survey.pc)[-1]]), register)
    return flow.is_live(_survey.pc, register)


def _steers_outer_walk(code, register):
    # type: (Code, int) -> bool
    """Whether the register is the position of a loop over frozen data that is being unrolled."""
    for closing_pc in flow_of(code).loops_around(_survey.pc):
        closing = code.instructions[closing_pc]
        opcode, a = op.opcode_of(closing), op.a_of(closing)
        if code.loop_site(closing_pc).has_walked_frozen and (
                register < a if opcode == op.LOOP
                else register == (a if opcode == op.FORLOOP else a + 2)):
            return True
    return False


def _is_loaded_among_many(code, register):
    # type: (Code, int) -> bool
    """If not, a loop that is compiled on its own finds the constant again by itself."""
    for pc in range(_survey.pc, len(code.instructions)):
        instruction = code.instructions[pc]
        if (op.opcode_of(instruction) in (op.GETFIELD, op.GETINDEX, op.METHOD, op.LENGTH) and
                op.b_of(instruction) == register and code.sites[pc].has_met_many()):
            return True
    return False


@callback([], int)
def surveyed_place():
    # type: () -> int
    _survey.frame = None
    return intmask(_survey.place)


@callback([], int)
def surveyed_context():
    # type: () -> int
    return intmask(_survey.context)


def note_label():
    # type: () -> None
    """At the place that was surveyed last."""
    for site in _survey.loops:
        site.has_label = True
    for call in _survey.calls:
        sharing.note_label(call.code, intmask(call.identity))
    _survey.begin()


@callback([], bool)
def holds_context():
    # type: () -> bool
    return _survey.holds_context


@callback([], bool)
def parts_at_once():
    # type: () -> bool
    """Whether the paths that meet here are about to test a flag that each of them knows."""
    return _survey.knows_flag


@callback([REFERENCE], bool)
def recurs(code_reference):
    # type: (Reference) -> bool
    """Whether the innermost call goes no deeper into the data than calls that are under way, or
    into a part that has been copied enough."""
    identical = 0
    for call in _survey.calls:
        identical += int(call.identity == _survey.calls[-1].identity)
    trace = recorder.trace
    if trace.call_is_once_only:
        trace.call_is_once_only = False
        if identical > 1 and trace.starts_function:
            cast_gcref_to_instance(Code, code_reference).is_reentered = True
        return identical > 1
    return (identical > MAX_IDENTICAL_CALLS or len(_survey.calls) > MAX_INLINED_FRAMES or
            not _allows_copy(_survey.calls))


def _allows_copy(calls):
    # type: (List[_Call]) -> bool
    parent = sharing.UNKNOWN_PARENT
    for i in range(len(calls) - 1):
        if calls[i].has_context:
            parent = intmask(calls[i].identity ^ calls[i].position)
    return not calls[-1].has_context or sharing.allows_copy(
        calls[-1].code, intmask(calls[-1].identity), parent,
        intmask(_survey.place ^ _survey.context))
