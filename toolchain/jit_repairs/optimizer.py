"""Repairs to RPython's JIT."""
from typing import Any

from rpython.jit.metainterp.optimizeopt.heap import OptHeap
from rpython.jit.metainterp.pyjitpl import MIFrame
from rpython.memory.gctransform.framework import BaseFrameworkGCTransformer
from rpython.rlib.objectmodel import specialize
from rpython.rtyper.lltypesystem import llmemory, lltype

from toolchain.changes import change, original, replaces


@change
def initialize_objects_before_calls():
    # type: () -> None
    """A call that both makes and reads objects of a class counts as writing their immutable fields,
    not as reading them. The optimizer then delays the store that fills such a field until after the
    call, which reads garbage."""
    flush_for_call = original(OptHeap, "force_from_effectinfo")

    @replaces(OptHeap)
    def force_from_effectinfo(heap, effects):
        # type: (Any, Any) -> None
        for field, cache in heap.cached_fields.items():
            if field.is_always_pure() and effects.check_write_descr_field(field):
                cache.force_lazy_set(heap, field)
        flush_for_call(heap, effects)


@change
def tolerate_filled_caches():
    # type: () -> None
    """An elidable call may fill in the hash of a string that the tracer remembers as 0. The stale 0
    only means "not known", but the tracer would end the process on noticing it."""
    read_and_check = original(MIFrame, "_opimpl_getfield_gc_any_pureornot")

    @replaces(MIFrame)
    @specialize.arg(1, 4)
    def _opimpl_getfield_gc_any_pureornot(frame, opnum, box, field, kind):
        # type: (Any, int, Any, Any, str) -> Any
        if kind == "i":
            remembered = frame.metainterp.heapcache.get_field_updater(box, field).currfieldbox
            if remembered is not None and remembered.getint() == 0:
                return remembered
        return read_and_check(frame, opnum, box, field, kind)


@change
def leave_refused_arrays_uncleared():
    # type: () -> None
    """The function that makes arrays for the JIT clears its result, even a null pointer."""
    clear = original(BaseFrameworkGCTransformer, "emit_raw_memclear")

    @replaces(BaseFrameworkGCTransformer)
    def emit_raw_memclear(transformer, operations, count, item_size, offset, array):
        # type: (Any, Any, Any, Any, Any, Any) -> None
        if array.concretetype == llmemory.GCREF:
            exists = operations.genop("ptr_nonzero", [array], resulttype=lltype.Bool)
            factor = operations.genop("cast_bool_to_int", [exists], resulttype=lltype.Signed)
            count = operations.genop("int_mul", [count, factor], resulttype=lltype.Signed)
        clear(transformer, operations, count, item_size, offset, array)
