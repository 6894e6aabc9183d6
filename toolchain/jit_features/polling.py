"""Changes to the tracer that make the poll of `attention` one load and one guard in a trace."""
from typing import Any

from rpython.jit.backend.llsupport.descr import FieldDescr
from rpython.jit.metainterp.history import IntFrontendOp
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments

from interpreter.process import attention
from toolchain.changes import change, original, replaces


@change
def record_polls_as_passed():
    # type: () -> None
    """The flag waits for the end of the trace, which would otherwise be one for a raised flag.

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
        flag = load_field(frame, structure, field)
        assert isinstance(flag, IntFrontendOp)
        flag.setint(0)
        return flag
