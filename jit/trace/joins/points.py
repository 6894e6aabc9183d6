"""Where a trace stands, as the tracer shows it frame by frame.

A *join point* is the pc of each inlined frame, and the counters of the loops that are being
unrolled. Its *context* is the constant frozen tables that those frames still need.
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
from interpreter.vm.flow import flow_of
from interpreter.vm.frame import Frame
from interpreter.vm.speculation import frozen
from interpreter.vm.steps import PC_MASK
from jit.callbacks import REFERENCE, Reference, callback
from jit.code_state import control_flow_of, state_of
from jit.trace.joins import roles
from jit.trace.joins.control_flow import NO_FLAG
from jit.trace.recording import recorder


class _Hashes(object):
    """The tracer shows it each frame from the outermost, and then each constant of that frame."""

    def __init__(self):
        # type: () -> None
        self.frame = None  # type: Frame
        self.begin()

    def begin(self):
        # type: () -> None
        self.point = self.context = r_uint(0)
        self.calls = []  # type: List[int]  # a hash of the code of each frame
        self.roles = ""
        self.pc = 0
        self.flag = NO_FLAG  # of the innermost frame
        self.knows_flag = False


_hashes = _Hashes()


def _mixed(accumulated, value):
    # type: (r_uint, int) -> r_uint
    word = (accumulated ^ r_uint(value)) * GOLDEN_RATIO
    return word ^ (word >> 29)


@callback([])
def begin_frames():
    # type: () -> None
    _hashes.begin()


@callback([REFERENCE, int, bool], str)
def add_frame(frame_reference, position, restarts_loop):
    # type: (Reference, int, bool) -> str
    """The roles of its registers. The position is -1 for all but the innermost frame."""
    frame = cast_gcref_to_instance(Frame, frame_reference)
    code = frame.w_function.code
    pc = frame.pc if position < 0 else position & PC_MASK
    _hashes.frame, _hashes.pc = frame, pc
    _hashes.flag = NO_FLAG if position < 0 else control_flow_of(code).next_flag(pc)
    _hashes.roles = roles.of_registers(code, pc, position >= 0, restarts_loop and position >= 0)
    _hashes.calls.append(compute_identity_hash(code))
    _hashes.point = _mixed(_mixed(_hashes.point, _hashes.calls[-1]), pc)
    return _hashes.roles


@callback([int])
def add_constant(register):
    # type: (int) -> None
    role, w_value = _hashes.roles[register], _hashes.frame.get(register)
    _hashes.knows_flag |= register == _hashes.flag and isinstance(w_value, W_Boolean)
    if role == roles.CONTROL:
        _hashes.point = _mixed(_mixed(_hashes.point, register), _hash_of(w_value))
    elif (role == roles.FIXED or role == roles.OUTER) and isinstance(w_value, W_Table) and (
            frozen.can_fold(w_value) and _is_still_needed(_hashes.frame.w_function.code, register)):
        _hashes.context = _mixed(_hashes.context, compute_identity_hash(w_value) + register)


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
    if _hashes.roles[register] == roles.OUTER:
        closing_pc = control_flow_of(code).loops_around(_hashes.pc)[-1]
        return flow.is_live(op.c_of(code.instructions[closing_pc]), register)
    return flow.is_live(_hashes.pc, register)


@callback([], int)
def point_hash():
    # type: () -> int
    _hashes.frame = None
    return intmask(_hashes.point)


@callback([], int)
def context_hash():
    # type: () -> int
    return intmask(_hashes.context)


@callback([], bool)
def parts_at_once():
    # type: () -> bool
    """Whether the paths that meet here are about to test a flag that each of them knows."""
    return _hashes.knows_flag


@callback([REFERENCE], bool)
def recurs(code_reference):
    # type: (Reference) -> bool
    """Whether the function of the innermost call is under way already."""
    is_under_way = _hashes.calls.index(_hashes.calls[-1]) < len(_hashes.calls) - 1
    if is_under_way and recorder.trace.progress.starts_function:
        state_of(cast_gcref_to_instance(Code, code_reference)).is_reentered = True
    return is_under_way
