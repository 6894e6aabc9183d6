"""Repairs to the optimizer of rpython 0.2.1, made at translation time. They suit later ones too."""
from typing import Any


def patch_toolchain():
    # type: () -> None
    _initialize_objects_before_calls()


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
