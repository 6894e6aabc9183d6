"""Runs the instructions of one frame, and lets errors and yields pass it."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.vm import safepoint
from interpreter.vm.calls import unwinding
from interpreter.vm.code import Code
from interpreter.vm.collection import dead_registers
from interpreter.vm.dispatch import run_instructions
from interpreter.vm.frame import REPLACED, Frame, Yield
from interpreter.vm.quick import running
from interpreter.vm.residuals import exits
from interpreter.vm.steps import PC_MASK, RETURNED


@try_inline
def run(frame, code, pc):
    # type: (Frame, Code, int) -> int
    """One instruction in a trace, and otherwise up to a hot loop. `steps.py` has the result."""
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
