"""Where a trace stands, as the tracer shows it frame by frame.

A *place* is the pc of each inlined frame, and the counters of the loops that are being unrolled.
Its *context* is the constant frozen tables that those frames still need.
"""
from typing import List

from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import compute_identity_hash
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import GOLDEN_RATIO
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from jit.callbacks import REFERENCE, Reference, callback
from jit.drivers import PC_MASK
from jit.paths import roles
from jit.paths.current_trace import recorder
from jit.paths.flow import NO_FLAG, flow_of
from jit.specializing import frozen


class _Survey(object):
    """The tracer shows it each frame from the outermost, and then each constant of that frame."""

    def __init__(self):
        # type: () -> None
        self.frame = None  # type: Frame
        self.begin()

    def begin(self):
        # type: () -> None
        self.place = self.context = r_uint(0)
        self.calls = []  # type: List[int]  # a hash of the code of each frame
        self.roles = ""
        self.pc = 0
        self.flag = NO_FLAG  # of the innermost frame
        self.knows_flag = False


_survey = _Survey()


def _mixed(accumulated, value):
    # type: (r_uint, int) -> r_uint
    word = (accumulated ^ r_uint(value)) * GOLDEN_RATIO
    return word ^ (word >> 29)


@callback([])
def begin_survey():
    # type: () -> None
    _survey.begin()


@callback([REFERENCE, int, bool], str)
def survey_frame(frame_reference, position, restarts_loop):
    # type: (Reference, int, bool) -> str
    """The roles of its registers. The position is -1 for all but the innermost frame."""
    frame = cast_gcref_to_instance(Frame, frame_reference)
    code = frame.w_function.code
    pc = frame.pc if position < 0 else position & PC_MASK
    _survey.frame, _survey.pc = frame, pc
    _survey.flag = NO_FLAG if position < 0 else flow_of(code).next_flag(pc)
    _survey.roles = roles.of_registers(code, pc, position >= 0, restarts_loop and position >= 0)
    _survey.calls.append(compute_identity_hash(code))
    _survey.place = _mixed(_mixed(_survey.place, _survey.calls[-1]), pc)
    return _survey.roles


@callback([int])
def survey_constant(register):
    # type: (int) -> None
    role, w_value = _survey.roles[register], _survey.frame.get(register)
    _survey.knows_flag |= register == _survey.flag and isinstance(w_value, W_Boolean)
    if role == roles.CONTROL:
        _survey.place = _mixed(_mixed(_survey.place, register), _hash_of(w_value))
    elif (role == roles.FIXED or role == roles.OUTER) and isinstance(w_value, W_Table) and (
            frozen.can_fold(w_value) and _is_still_needed(_survey.frame.w_function.code, register)):
        _survey.context = _mixed(_survey.context, compute_identity_hash(w_value) + register)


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


@callback([], int)
def surveyed_place():
    # type: () -> int
    _survey.frame = None
    return intmask(_survey.place)


@callback([], int)
def surveyed_context():
    # type: () -> int
    return intmask(_survey.context)


@callback([], bool)
def parts_at_once():
    # type: () -> bool
    """Whether the paths that meet here are about to test a flag that each of them knows."""
    return _survey.knows_flag


@callback([REFERENCE], bool)
def recurs(code_reference):
    # type: (Reference) -> bool
    """Whether the function of the innermost call is under way already."""
    is_under_way = _survey.calls.index(_survey.calls[-1]) < len(_survey.calls) - 1
    if is_under_way and recorder.trace.starts_function:
        cast_gcref_to_instance(Code, code_reference).is_reentered = True
    return is_under_way
