"""The ways out of a residual. Each gives a W_Exit, which `entering.py` carries out.

A residual that has lost its validity, or has met a hook, is left at once: just after the
instruction that did that, since what was folded away next may rely on it.
"""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects.errors import LuaError
from interpreter.objects.values import W_Marker, W_Root, W_Values, wrap_bool
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame, StackEntry
from interpreter.vm.residuals.states import FrameState, Point, inlined_frames
from interpreter.vm.residuals.values import W_Abstract, W_Dynamic, concrete

# In place of results, for a frame that goes on with its instruction.
NOT_BEGUN = W_Marker()


class W_Failure(W_Root):
    """In place of results, for one that is to raise an error."""

    def __init__(self, error):
        # type: (LuaError) -> None
        self.error = error


class W_Exit(W_Root):
    """The outermost function goes on at `point`. `values` is None if its frame is up to date."""
    _immutable_fields_ = ["point", "values[*]"]

    def __init__(self, point, values):
        # type: (Point, List[W_Root]) -> None
        self.point = point
        self.values = values


class W_SideExit(W_Exit):
    """Out of `frames`, which were inlined. The innermost instruction has given `w_results`."""
    _immutable_fields_ = ["frames", "w_results", "cause"]

    def __init__(self, point, values, frames, w_results, cause):
        # type: (Point, List[W_Root], List[StackEntry], W_Root, Point) -> None
        W_Exit.__init__(self, point, values)
        self.frames = frames
        self.w_results = w_results
        self.cause = cause  # where a speculation has failed, if one has


@jit.unroll_safe
def take(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> W_Exit
    """For an EXIT."""
    state = code.origins.states[pc]
    if instruction & op.FLAG_B:
        return _side_exit(state, _registers(frame, code), None, NOT_BEGUN, state.point)
    values = [None] * len(state.values)  # type: List[W_Root]
    for i in range(len(values)):
        w_value = state.values[i]
        if isinstance(w_value, W_Dynamic):
            w_value = frame.get(w_value.register)
        elif isinstance(w_value, W_Abstract):
            w_value = _concrete(w_value, _registers(frame, code))
        values[i] = w_value
    return W_Exit(state.point, values)


@jit.dont_look_inside
def _concrete(w_value, registers):
    # type: (W_Root, List[W_Root]) -> W_Root
    return concrete(w_value, registers)


@jit.unroll_safe
def _registers(frame, code):
    # type: (Frame, Code) -> List[W_Root]
    registers = [None] * code.register_count  # type: List[W_Root]
    for register in range(code.register_count):
        registers[register] = frame.get(register)
    return registers


def fail(frame, code, error):
    # type: (Frame, Code, LuaError) -> W_Exit
    """The error then passes the original frames, as it would have."""
    pinned = _unpin(frame, code) if code.validity.is_broken else None
    state = code.origins.states[jit.promote(frame.pc)]
    if state is None:  # the C stack has overflowed between two moves
        return W_SideExit(code.origins.states[0].point, None, [], W_Failure(error), None)
    return _side_exit(state, _registers(frame, code), pinned, W_Failure(error), None)


@jit.dont_look_inside
def _unpin(frame, code):
    # type: (Frame, Code) -> List[StackEntry]
    return code.origins.pinned.pop(frame, None)


def is_due(code):
    # type: (Code) -> bool
    return code.validity.is_broken or code.runtime.has_hook


def can_leave_before(code, pc):
    # type: (Code, int) -> bool
    """The state of a RELAY is that of a call which has begun already."""
    return code.origins.states[pc] is not None and op.opcode_of(code.instructions[pc]) != op.RELAY


@jit.dont_look_inside
def leaves(frame, code, previous_pc, pc):
    # type: (Frame, Code, int, int) -> bool
    """Between two instructions, or before one that is given twice. False if that must wait."""
    w_exit = _exit_between(frame, code, previous_pc, pc)
    if w_exit is not None:
        frame.set(0, w_exit)
    return w_exit is not None


def _exit_between(frame, code, previous_pc, pc):
    # type: (Frame, Code, int, int) -> W_Exit
    states, registers = code.origins.states, _registers(frame, code)
    pinned = _unpin(frame, code)
    if previous_pc != pc:
        instruction = code.instructions[previous_pc]
        if _may_have_run_code(instruction, registers):
            w_results = _results(instruction, registers, pc == previous_pc + 1)
            return _side_exit(states[previous_pc], registers, pinned, w_results, None)
        if op.opcode_of(instruction) == op.LOOP:
            pc = previous_pc
    if not can_leave_before(code, pc):
        return None
    return _side_exit(states[pc], registers, pinned, NOT_BEGUN, None)


@jit.dont_look_inside
def _side_exit(state, registers, pinned, w_results, cause):
    # type: (FrameState, List[W_Root], List[StackEntry], W_Root, Point) -> W_Exit
    outermost = state.outermost()
    if pinned is not None:
        return W_SideExit(outermost.point, None, pinned, w_results, cause)
    values = [concrete(w_value, registers) for w_value in outermost.values][:]
    return W_SideExit(outermost.point, values, inlined_frames(state, registers), w_results, cause)


def _may_have_run_code(instruction, registers):
    # type: (int, List[W_Root]) -> bool
    opcode = op.opcode_of(instruction)
    if opcode == op.EACHPREP or opcode == op.EACHSTEP:
        return not isinstance(registers[op.a_of(instruction)], W_Marker)
    return data_flow.may_run_code(opcode) or opcode == op.SETCELL or opcode == op.SETUPVAL


def _results(instruction, registers, has_fallen_through):
    # type: (int, List[W_Root], bool) -> W_Root
    """As a call or a metamethod would have given them to the original instruction."""
    opcode, first = op.opcode_of(instruction), op.a_of(instruction)
    if data_flow.is_test(opcode):
        return wrap_bool(has_fallen_through != bool(instruction & op.FLAG_C))
    if opcode == op.EACHPREP or opcode == op.EACHSTEP:
        first, count = first + 3, op.b_of(instruction) if has_fallen_through else 0
    elif opcode == op.CALL and not instruction & op.FLAG_C:
        count = op.c_of(instruction)
    else:
        return registers[first]
    return W_Values([registers[first + i] for i in range(count)][:])
