"""Changes to the tracer that make the poll of `attention` one load and one guard in a trace."""
from typing import Any

from rpython.jit.backend.llsupport.descr import FieldDescr
from rpython.jit.metainterp.compile import AbstractResumeGuardDescr
from rpython.jit.metainterp.history import ConstInt, IntFrontendOp
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments

from interpreter.process import attention
from toolchain.changes import change, original, replaces


@change
def record_polls_as_passed():
    # type: () -> None
    """The flag waits for the end of the trace, which would otherwise be one for a raised flag.

    Only the outermost Lua frame polls: a loop in an inlined one is a call of other machine code.
    The optimizer never reuses or moves a load from raw memory.
    """
    load_field = original(MIFrame, "opimpl_getfield_raw_i")

    @replaces(MIFrame)
    @arguments("box", "descr")
    def opimpl_getfield_raw_i(frame, structure, field):
        # type: (Any, Any, Any) -> Any
        if not (isinstance(field, FieldDescr) and field.offset == 0 and
                structure.getint() == attention.address()):
            return load_field(frame, structure, field)
        tracer = frame.metainterp
        outermost = int(tracer.jitdriver_sd.virtualizable_info is None)
        if tracer.portal_call_depth > outermost:
            return ConstInt(0)
        flag = load_field(frame, structure, field)
        assert isinstance(flag, IntFrontendOp)
        flag.setint(0)
        return flag


@change
def keep_bridges_off_polls():
    # type: () -> None
    """No guard counts a failure while the flag is raised, which is when a poll fails."""
    count_failure = original(AbstractResumeGuardDescr, "must_compile")

    @replaces(AbstractResumeGuardDescr)
    def must_compile(guard, dead_frame, jit_data, driver):
        # type: (Any, Any, Any, Any) -> bool
        return not attention.is_polled() and count_failure(guard, dead_frame, jit_data, driver)
