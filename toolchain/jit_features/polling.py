"""Changes to the tracer that make the poll of `attention` one load and one guard in a trace."""
from typing import Any

from rpython.jit.backend.llsupport.descr import FieldDescr
from rpython.jit.metainterp.history import IntFrontendOp
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments

from interpreter.process import attention


class RecordPollsAsPassed(object):
    """The flag waits for the end of the trace, which would otherwise be one for a raised flag.

    The optimizer never reuses or moves a load from raw memory.
    """

    @arguments("box", "descr")
    def opimpl_getfield_raw_i(self, structure, field):
        # type: (Any, Any, Any) -> Any
        if not (isinstance(field, FieldDescr) and field.offset == 0 and
                structure.getint() == attention.address()):
            return MIFrame.opimpl_getfield_raw_i(self, structure, field)
        flag = MIFrame.opimpl_getfield_raw_i(self, structure, field)
        assert isinstance(flag, IntFrontendOp)
        flag.setint(0)
        return flag
