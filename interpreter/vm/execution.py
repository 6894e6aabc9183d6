"""Runs one frame: the portal of the JIT, and the place where errors pass the frame."""
from rpython.rlib import jit
from rpython.rlib.nonconst import NonConstant
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root
from interpreter.vm import safepoint
from interpreter.vm.calls import unwinding
from interpreter.vm.code import Code
from interpreter.vm.collection import dead_registers
from interpreter.vm.dispatch import run_instructions
from interpreter.vm.frame import REPLACED, Frame, Yield
from interpreter.vm.quick import running
from interpreter.vm.steps import BACKWARD, RETURNED
from jit.drivers import PC_MASK, RESUMED, UNROLLED, lua_driver
from jit.paths import current_trace, inlining
from jit.specializing.sites import MAX_PROFILED_ARGUMENTS


def execute(frame, code, position):
    # type: (Frame, Code, int) -> W_Root
    """For the interpreter."""
    if code.is_trivial or not code.is_warm():
        # Passing through the portal costs a hash lookup.
        direct = jit.hint(frame, access_directly=True)
        step = _run_catching(direct, code, position & PC_MASK)
        if step == RETURNED:
            return direct.get(0)
        position = step & PC_MASK
    return portal(position, code, None, frame)


def portal(position, code, w_context, frame):
    # type: (int, Code, W_Root, Frame) -> W_Root
    frame = jit.hint(frame, access_directly=True)
    while True:
        lua_driver.jit_merge_point(position=position, code=code, w_context=w_context, frame=frame)
        if jit.we_are_jitted():
            _before_traced_instruction(frame, code, position, w_context)
        # A plain None would have no type, which a green variable needs.
        w_context = None if NonConstant(True) else w_context
        step = _run_catching(frame, code, position & PC_MASK)
        if step == RETURNED:
            return frame.get(0)
        if not step & BACKWARD:
            position = step | position & RESUMED
        elif position & RESUMED:
            # The next yield often comes before the next backward jump. Then the whole step of the
            # coroutine is inlined in the loop that resumes it.
            position = step & PC_MASK | UNROLLED
        else:
            position = step & PC_MASK
            lua_driver.can_enter_jit(position=position, code=code, w_context=w_context, frame=frame)


@try_inline
def _before_traced_instruction(frame, code, position, w_context):
    # type: (Frame, Code, int, W_Root) -> None
    safepoint.count_instruction(code.runtime)
    if position == 0 and current_trace.is_at_entry():
        # They are nil already. Knowing it saves loading them, and keeping them for each guard.
        frame.clear(code.parameter_count + 2 * int(code.is_vararg), code.register_count)
    if w_context is not None and not current_trace.is_in_inlined_call():
        _restore_context(frame, code, w_context)


@jit.unroll_safe
def _restore_context(frame, code, w_context):
    # type: (Frame, Code, W_Root) -> None
    """Makes the context in the green key a constant again, in a trace that starts here."""
    if isinstance(w_context, W_LuaFunction):
        jit.promote(frame.w_function)
        return
    if isinstance(w_context, W_String):
        inlining.expect_name(w_context, jit.current_trace_length())
        return
    for register in range(min(code.parameter_count, MAX_PROFILED_ARGUMENTS)):
        if frame.get(register) is w_context:
            frame.set(register, w_context)
            return


@try_inline
def _run_catching(frame, code, pc):
    # type: (Frame, Code, int) -> int
    depth = 0 if jit.we_are_jitted() else code.runtime.depth
    try:
        if not jit.we_are_jitted():
            return running.run_words(frame, code, pc)
        if pc == 0:
            safepoint.at_entry_in_trace(code)
        return run_instructions(frame, code, pc)
    except Yield as suspension:
        if not jit.we_are_jitted():
            running.suspend_nested(frame, suspension)
            code.runtime.depth = depth
        dead_registers.clear(frame, code)
        jit.hint(frame, force_virtualizable=True)
        raise
    except unwinding.FAILURES as failure:
        error = unwinding.as_error(failure)
    if not jit.we_are_jitted():
        try:
            running.fail_nested(frame, error)
        finally:
            code.runtime.depth = depth
    if not frame.state & REPLACED:
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
    raise error
