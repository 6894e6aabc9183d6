"""Clears the registers that a frame will not read again, so that they keep nothing alive."""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.vm.calls.stack import ThreadBoundary
from interpreter.vm.code import Code
from interpreter.vm.flow import flow_of
from interpreter.vm.frame import Frame
from interpreter.vm.residuals.states import original_frames
from interpreter.vm.runtime import Runtime


def clear(frame, code):
    # type: (Frame, Code) -> None
    """Those above the arguments are dead both before a call and during it."""
    pc = jit.promote(frame.pc)
    assert pc >= 0
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    if opcode == op.CALL or opcode == op.TAILCALL:
        frame.clear(op.a_of(instruction) + op.b_of(instruction) + 1, code.register_count)


def clear_at_jump(frame, code, pc, first_dead):
    # type: (Frame, Code, int, int) -> None
    """For a backward one."""
    if code.origins is None:
        frame.clear(first_dead, code.register_count)
    else:
        _clear_in_residual(frame, code, pc)


class _Registers(object):
    _immutable_fields_ = ["numbers[*]"]

    def __init__(self, numbers):
        # type: (List[int]) -> None
        self.numbers = numbers


@jit.elidable
def _dead_in_residual(code, pc):
    # type: (Code, int) -> _Registers
    flow = flow_of(code)
    return _Registers(
        [register for register in range(code.register_count) if not flow.is_live(pc, register)][:])


@jit.unroll_safe
def _clear_in_residual(frame, code, pc):
    # type: (Frame, Code, int) -> None
    for register in _dead_in_residual(code, pc).numbers:
        frame.set(register, None)


@jit.dont_look_inside
def clear_in_running_frames(runtime):
    # type: (Runtime) -> None
    entry = runtime.top()
    residual = None  # type: Frame
    while entry is not None:
        if residual is not None:
            # In a resumed coroutine, the frame that started the residual is still waiting.
            starter = entry.waiting if isinstance(entry, ThreadBoundary) else entry
            assert isinstance(starter, Frame)
            original_frames(residual, starter, False)  # which overwrites its old values
            residual = None
        if isinstance(entry, Frame):
            code = entry.w_function.code
            residual = None if code.origins is None else entry
            if residual is not None and op.opcode_of(code.instructions[entry.pc]) == op.CALL:
                _clear_in_residual(entry, code, entry.pc)
            clear(entry, code)
        entry = entry.back()
