"""While a program has stopped the collector, the references of weak tables are strong."""
from typing import Any

from rpython.memory.gc.incminimark import GCFLAG_IGNORE_FINALIZER, IncrementalMiniMarkGC

from interpreter.memory.ledger import ledger
from toolchain.changes import add, change, original, replaces

# On a weak reference it has no other meaning. `heap.make_holdable` sets it.
HOLDABLE = GCFLAG_IGNORE_FINALIZER


def target_of(gc, reference):
    # type: (Any, Any) -> Any
    return (reference + gc.weakpointer_offset(gc.get_type_id(reference))).address[0]


def hold_young_target(gc, reference, ignored):
    # type: (Any, Any, None) -> None
    if gc.is_forwarded(reference):
        reference = gc.get_forwarding_address(reference)
    if gc.header(reference).tid & HOLDABLE:
        gc.singleaddr.address[0] = target_of(gc, reference)
        gc._trace_drag_out1(gc.singleaddr)


def hold_old_target(gc, reference, ignored):
    # type: (Any, Any, None) -> None
    if gc.header(reference).tid & HOLDABLE:
        gc.objects_to_trace.append(target_of(gc, reference))


@change
def hold_weak_targets():
    # type: () -> None
    """The collector does it when it runs, so that stopping it costs nothing."""
    copy_roots = original(IncrementalMiniMarkGC, "collect_roots_in_nursery")
    mark_roots = original(IncrementalMiniMarkGC, "collect_nonstack_roots")
    add(IncrementalMiniMarkGC, "hold_young_target", hold_young_target)
    add(IncrementalMiniMarkGC, "hold_old_target", hold_old_target)

    @replaces(IncrementalMiniMarkGC)
    def collect_roots_in_nursery(gc, has_pinned_objects):
        # type: (Any, bool) -> None
        copy_roots(gc, has_pinned_objects)
        if ledger().stops > 0:
            gc.young_objects_with_weakrefs.foreach(gc.hold_young_target, None)

    @replaces(IncrementalMiniMarkGC)
    def collect_nonstack_roots(gc):
        # type: (Any) -> None
        mark_roots(gc)
        if ledger().stops > 0:
            gc.old_objects_with_weakrefs.foreach(gc.hold_old_target, None)
