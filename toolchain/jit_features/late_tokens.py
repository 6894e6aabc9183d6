"""Gives the reference to an inlined frame its token only when the reference is allocated.

The token names the frame of the running machine code. RPython takes it at each inlined call, and
every guard then keeps it in a register. Until it is needed, a constant stands in for it. A guard
that fails needs none, since it points each reference at its frame.
"""
from typing import Any

from rpython.jit.metainterp.history import CONST_NULL, ConstPtr
from rpython.jit.metainterp.optimizeopt.info import AbstractStructPtrInfo
from rpython.jit.metainterp.pyjitpl import arguments
from rpython.jit.metainterp.resoperation import ResOperation, rop
from rpython.rtyper.lltypesystem import llmemory, lltype

from toolchain.changes import change, original, replaces

_STAND_IN = ConstPtr(lltype.cast_opaque_ptr(
    llmemory.GCREF, lltype.malloc(lltype.GcStruct("token_to_come"), immortal=True)))


class TakeTokensLate(object):
    """The tracer records the reference as an ordinary object."""

    @arguments("box")
    def opimpl_virtual_ref(self, target):
        # type: (Any, Any) -> Any
        tracer = self.metainterp
        names, history = tracer.staticdata.virtualref_info, tracer.history
        existing = names.virtual_ref_during_tracing(target.getref_base())
        reference = history.record(rop.NEW_WITH_VTABLE, [], existing, names.descr)
        history.record(rop.SETFIELD_GC, [reference, _STAND_IN], None, names.descr_virtual_token)
        history.record(rop.SETFIELD_GC, [reference, CONST_NULL], None, names.descr_forced)
        tracer.heapcache.new(reference)
        tracer.virtualref_boxes.append(target)
        tracer.virtualref_boxes.append(reference)
        return reference


@change
def take_tokens_on_escape():
    # type: () -> None
    """The optimizer's half of `TakeTokensLate`."""
    force_fields = original(AbstractStructPtrInfo, "_force_elements")

    @replaces(AbstractStructPtrInfo)
    def _force_elements(known, allocation, optimization, layout):
        # type: (Any, Any, Any, Any) -> None
        names = optimization.optimizer.metainterp_sd.virtualref_info
        if layout is names.descr:
            token = known.getfield(names.descr_virtual_token)
            if token is not None and _STAND_IN.same_box(token.get_box_replacement()):
                token = ResOperation(rop.FORCE_TOKEN, [])
                optimization.emit_extra(token)
                known.setfield(names.descr_virtual_token, allocation, token)
        force_fields(known, allocation, optimization, layout)
