"""Repairs to what the optimizer knows of fields and array items."""
from typing import Any

from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.heap import OptHeap
from rpython.jit.metainterp.optimizeopt.virtualize import OptVirtualize
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import backport, change, original, replaces

MAX_CONSTANT_INDEX = 1 << 22
MAX_VIRTUAL_LENGTH = 1 << 16
MAX_INDEX_IN_GUARD = (1 << 15) - 1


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
def refuse_wild_indexes():
    # type: () -> None
    """In the copy of a loop's body, an index can become a constant that fails its bounds check. The
    optimizer would use it, unchecked, in a list of its own. Such a loop is compiled uncopied."""
    find_cache = original(OptHeap, "arrayitem_cache")

    @replaces(OptHeap)
    def arrayitem_cache(heap, array, index):
        # type: (Any, Any, int) -> Any
        if index < 0 or index > MAX_CONSTANT_INDEX:
            raise InvalidLoop("a constant index is out of range")
        return find_cache(heap, array, index)


@backport("e301d9c2381")
def keep_large_indexes_out_of_guards():
    # type: () -> None
    """A guard notes the known items of arrays for its bridge, and aborts if an index needs more
    than 16 bits."""
    list_known = original(OptHeap, "serialize_optheap")

    @replaces(OptHeap)
    def serialize_optheap(heap, available):
        # type: (Any, Any) -> Any
        fields, items = list_known(heap, available)
        return fields, [item for item in items if item[1] <= MAX_INDEX_IN_GUARD]


@backport("588e5411f35")
def check_virtual_arrays():
    # type: () -> None
    """Code that will never run, such as the checks before a jump that is given up, can use an item
    that a virtual array has not, or give it any length. The optimizer would abort."""
    optimize = original(OptVirtualize, "propagate_forward")

    def uses_missing_item(virtuals, operation):
        # type: (Any, Any) -> bool
        kind = operation.getopnum()
        is_load = rop.is_getarrayitem(kind)
        if not (is_load or kind == rop.SETARRAYITEM_GC or kind == rop.SETINTERIORFIELD_GC or
                kind == rop.GETINTERIORFIELD_GC_I or kind == rop.GETINTERIORFIELD_GC_R or
                kind == rop.GETINTERIORFIELD_GC_F):
            return False
        array = virtuals.getptrinfo(operation.getarg(0))
        constant = virtuals.get_constant_box(operation.getarg(1))
        if array is None or not array.is_virtual() or constant is None:
            return False
        index = constant.getint()
        return not 0 <= index < array.getlength() or (
            is_load and array.getitem(operation.getdescr(), index) is None)

    @replaces(OptVirtualize)
    def propagate_forward(virtuals, operation):
        # type: (Any, Any) -> Any
        kind = operation.getopnum()
        if kind == rop.NEW_ARRAY or kind == rop.NEW_ARRAY_CLEAR:
            length = virtuals.get_constant_box(operation.getarg(0))
            if length is not None and not 0 <= length.getint() <= MAX_VIRTUAL_LENGTH:
                return virtuals.emit(operation)
        elif uses_missing_item(virtuals, operation):
            raise InvalidLoop("a virtual array lacks an item")
        return optimize(virtuals, operation)
