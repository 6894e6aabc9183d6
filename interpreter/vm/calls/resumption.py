"""Continues a Lua frame that a yield has interrupted in the middle of an instruction."""
from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.errors import LuaError
from interpreter.objects.values import W_Marker, W_Root, first, is_true
from interpreter.vm.calls import calls, unwinding
from interpreter.vm.code import Code
from interpreter.vm.dispatch import branch
from interpreter.vm.frame import WANTS_ALL, Frame
from interpreter.vm.instructions import call_instructions, iteration
from jit.drivers import PC_MASK, RESUMED
from jit.specializing.guessing import guess_code

# In place of results, for a frame that a hook has suspended before its instruction began.
START_INSTRUCTION = W_Marker()


def resume_frame(frame, w_results):
    # type: (Frame, W_Root) -> W_Root
    code = guess_code(frame.w_function.code)
    if code is None:
        return _resume_unknown(frame, w_results)
    return _resume(frame, code, w_results)


@jit.dont_look_inside
def _resume_unknown(frame, w_results):
    # type: (Frame, W_Root) -> W_Root
    return _resume(frame, frame.w_function.code, w_results)


def _resume(frame, code, w_results):
    # type: (Frame, Code, W_Root) -> W_Root
    # The C frames of any tail calls are gone.
    frame.state &= WANTS_ALL
    pc = _finish_instruction(frame, code, jit.promote(frame.pc), w_results)
    return calls.run(frame, code, pc & PC_MASK | RESUMED, None)


@jit.dont_look_inside
def fail_frame(frame, error):
    # type: (Frame, LuaError) -> None
    code = frame.w_function.code
    frame.push(code.runtime)
    try:
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
    finally:
        frame.pop(code.runtime)


def _finish_instruction(frame, code, pc, w_results):
    # type: (Frame, Code, int, W_Root) -> int
    if code.runtime.has_had_hooks and w_results is START_INSTRUCTION:
        return pc
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    if opcode == op.CALL or opcode == op.TAILCALL:
        call_instructions.store_results(frame, instruction, w_results)
    elif opcode == op.EACHPREP:
        if not iteration.accept_results(frame, instruction, w_results):
            return op.c_of(instruction)
    elif opcode == op.EACHLOOP:
        if iteration.accept_results(frame, instruction, w_results):
            return op.c_of(instruction)
    elif op.EQ <= opcode <= op.GE:
        return branch(instruction, pc, is_true(first(w_results)))
    elif opcode not in (op.SETGLOBAL, op.SETFIELD, op.DEFINE, op.SETINDEX):
        frame.set(op.a_of(instruction), first(w_results))
    return pc + 1
