"""Continues an entry of the stack that a yield has interrupted."""
from rpython.rlib import jit

from interpreter.objects.errors import LuaError
from interpreter.objects.values import W_Marker, W_Root
from interpreter.vm.calls import calls, unwinding
from interpreter.vm.calls.protection import ProtectedFrame
from interpreter.vm.code import Code
from interpreter.vm.frame import WANTS_ALL, BuiltinFrame, Frame, StackEntry
from interpreter.vm.instructions.finishing import finish_instruction
from interpreter.vm.residuals import entering, exits
from interpreter.vm.residuals.exits import W_Exit
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation.guessing import guess_code
from interpreter.vm.steps import PC_MASK, RESUMED

# In place of results, for a frame that a hook has suspended before its instruction began.
START_INSTRUCTION = W_Marker()


def resume(runtime, entry, w_results):
    # type: (Runtime, StackEntry, W_Root) -> W_Root
    """With the results of the call that yielded. It gives the entry's own."""
    if isinstance(entry, Frame):
        return _resume_frame(entry, w_results)
    return entry.resume(runtime, w_results)


def recover(runtime, entry, error):
    # type: (Runtime, StackEntry, LuaError) -> W_Root
    """The same with an error from that call."""
    if isinstance(entry, Frame):
        return _fail_frame(entry, error)
    if isinstance(entry, ProtectedFrame):
        return entry.recover(runtime, error)
    if isinstance(entry, BuiltinFrame):
        unwinding.pass_builtin(runtime, entry.w_builtin, error)
    raise error


def _resume_frame(frame, w_results):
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
def _fail_frame(frame, error):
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
