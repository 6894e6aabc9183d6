"""Repairs to the optimizer of rpython 0.2.1, made at translation time. They suit later ones too."""
from typing import Any

from rpython.rlib.objectmodel import specialize

MAX_CONSTANT_INDEX = 1 << 22


def patch_toolchain():
    # type: () -> None
    _initialize_objects_before_calls()
    _tolerate_filled_caches()
    _refuse_wild_indexes()
    _define_late_loop_arguments()


def _initialize_objects_before_calls():
    # type: () -> None
    """A call that both makes and reads objects of a class counts as writing their immutable fields,
    not as reading them. The optimizer then delays the store that fills such a field until after the
    call, which reads garbage."""
    from rpython.jit.metainterp.optimizeopt.heap import OptHeap
    flush_for_call = OptHeap.force_from_effectinfo.im_func

    def force_from_effectinfo(heap, effects):
        # type: (Any, Any) -> None
        for field, cache in heap.cached_fields.items():
            if field.is_always_pure() and effects.check_write_descr_field(field):
                cache.force_lazy_set(heap, field)
        flush_for_call(heap, effects)

    OptHeap.force_from_effectinfo = force_from_effectinfo


def _tolerate_filled_caches():
    # type: () -> None
    """An elidable call may fill in the hash of a string that the tracer remembers as 0. The stale 0
    only means "not known", but the tracer would end the process on noticing it."""
    from rpython.jit.metainterp.pyjitpl import MIFrame
    read_and_check = MIFrame._opimpl_getfield_gc_any_pureornot.im_func

    @specialize.arg(1, 4)
    def read_field(frame, opnum, box, field, kind):
        # type: (Any, int, Any, Any, str) -> Any
        if kind == "i":
            remembered = frame.metainterp.heapcache.get_field_updater(box, field).currfieldbox
            if remembered is not None and remembered.getint() == 0:
                return remembered
        return read_and_check(frame, opnum, box, field, kind)

    MIFrame._opimpl_getfield_gc_any_pureornot = read_field


def _refuse_wild_indexes():
    # type: () -> None
    """In the copy of a loop's body, an index can become a constant that fails its bounds check. The
    optimizer would use it, unchecked, in a list of its own. Such a loop is compiled uncopied."""
    from rpython.jit.metainterp.optimize import InvalidLoop
    from rpython.jit.metainterp.optimizeopt.heap import OptHeap
    find_cache = OptHeap.arrayitem_cache.im_func

    def arrayitem_cache(heap, array, index):
        # type: (Any, Any, int) -> Any
        if index < 0 or index > MAX_CONSTANT_INDEX:
            raise InvalidLoop("a constant index is out of range")
        return find_cache(heap, array, index)

    OptHeap.arrayitem_cache = arrayitem_cache


def _define_late_loop_arguments():
    # type: () -> None
    """A value that a loop knows in two ways gets a second name, which is defined before the loop.
    The optimizer lists those names too early, and misses one that only a delayed store uses. An
    argument that comes later still is missing from the jump; that loop is compiled uncopied."""
    from rpython.jit.metainterp.optimize import InvalidLoop
    from rpython.jit.metainterp.optimizeopt.unroll import UnrollOptimizer
    optimize_body = UnrollOptimizer.optimize_peeled_loop.im_func

    def optimize_peeled_loop(unroller, *arguments):
        # type: (Any, *Any) -> Any
        loop, operations = optimize_body(unroller, *arguments)
        jump, label = operations[-1], loop.label_op
        if jump.getdescr() is label.getdescr() and jump.numargs() != label.numargs():
            raise InvalidLoop("a loop's jump lacks an argument")
        loop.extra_same_as = unroller.optimizer.optunroll.short_preamble_producer.extra_same_as[:]
        return loop, operations

    UnrollOptimizer.optimize_peeled_loop = optimize_peeled_loop
