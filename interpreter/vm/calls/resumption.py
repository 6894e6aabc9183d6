"""Continues a Lua frame that a yield has interrupted in the middle of an instruction."""
from rpython.rlib import jit

from interpreter.objects.errors import LuaError
from interpreter.objects.values import W_Marker, W_Root
from interpreter.vm.calls import calls, unwinding
from interpreter.vm.code import Code
from interpreter.vm.frame import WANTS_ALL, Frame
from interpreter.vm.instructions.finishing import finish_instruction
from interpreter.vm.residuals import entering, exits
from interpreter.vm.residuals.exits import W_Exit
from jit.drivers import PC_MASK, RESUMED
from jit.specializing.guessing import guess_code

# In place of results, for a frame that a hook has suspended before its instruction began.
START_INSTRUCTION = W_Marker()


def resume_frame(frame, w_results):
    # type: (Frame, W_Root) -> W_Root
    code = guess_code(frame.w_function.code)
    if code is None or code.has_index() or code.validity.is_broken:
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
    if isinstance(w_results, W_Exit):
        pc = entering.take_exit_of_resumed(frame, code, w_results)
    else:
        pc = jit.promote(frame.pc)
        if not (code.runtime.has_had_hooks and w_results is START_INSTRUCTION):
            pc = finish_instruction(frame, code, pc, w_results)
    return calls.run(frame, code, pc & PC_MASK | RESUMED)


@jit.dont_look_inside
def fail_frame(frame, error):
    # type: (Frame, LuaError) -> W_Root
    code = frame.w_function.code
    if code.origins is not None:
        return exits.fail(frame, code, error)
    frame.push(code.runtime)
    try:
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
    finally:
        frame.pop(code.runtime)
    raise error
