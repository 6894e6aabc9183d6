"""Clears the registers that a frame will not read again, so that they keep nothing alive."""
from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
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


@jit.dont_look_inside
def clear_in_running_frames(runtime):
    # type: (Runtime) -> None
    entry = runtime.top()
    while entry is not None:
        if isinstance(entry, Frame):
            clear(entry, entry.w_function.code)
        entry = entry.back()
