"""Runs one frame: the portal of the JIT, and the place where errors pass the frame."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.values import W_Root
from interpreter.vm import safepoint
from interpreter.vm.calls import unwinding
from interpreter.vm.code import Code
from interpreter.vm.collection import dead_registers
from interpreter.vm.dispatch import run_instructions
from interpreter.vm.frame import REPLACED, Frame, Yield
from interpreter.vm.quick import running
from interpreter.vm.residuals import exits
from interpreter.vm.steps import BACKWARD, RETURNED
from jit.drivers import PC_MASK, RESUMED, UNROLLED, lua_driver
from jit.paths import current_trace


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
    return portal(position, code, frame)


def portal(position, code, frame):
    # type: (int, Code, Frame) -> W_Root
    frame = jit.hint(frame, access_directly=True)
    while True:
        lua_driver.jit_merge_point(position=position, code=code, frame=frame)
        if jit.we_are_jitted():
            _before_traced_instruction(frame, code, position)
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
            lua_driver.can_enter_jit(position=position, code=code, frame=frame)


@try_inline
def _before_traced_instruction(frame, code, position):
    # type: (Frame, Code, int) -> None
    safepoint.count_instruction(code.runtime)
    if position == 0 and current_trace.is_at_entry():
        # They are nil already. Knowing it saves loading them, and keeping them for each guard.
        frame.clear(code.parameter_count + 2 * int(code.is_vararg), code.register_count)


@try_inline
def _run_catching(frame, code, pc):
    # type: (Frame, Code, int) -> int
    depth = 0 if jit.we_are_jitted() else code.runtime.depth
    try:
        if not jit.we_are_jitted():
            return running.run_words(frame, code, pc)
        if pc == 0:
            safepoint.at_entry_in_trace(code)
        step = run_instructions(frame, code, pc)
        if code.origins is not None and step != RETURNED and code.validity.is_broken:
            return RETURNED if exits.leaves(frame, code, pc, step & PC_MASK) else step
        return step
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
    if code.origins is not None:
        frame.set(0, exits.fail(frame, code, error))
        return RETURNED
    if not frame.state & REPLACED:
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
    raise error
