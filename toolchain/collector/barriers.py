"""What happens when the program writes to an array that has been marked."""
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_CARDS_SET, GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, STATE_MARKING, STATE_SCANNING,
    IncrementalMiniMarkGC)

from toolchain.changes import IS_RPYTHON_0_2_1, add, change, original, replaces


def _length(gc, array):
    # type: (Any, Any) -> int
    return (array + gc.varsize_offset_to_length(gc.get_type_id(array))).signed[0]  # type: ignore


@change
def keep_copied_items():
    # type: () -> None
    """RPython's short cuts for a copy look only for young items, and would lose unmarked ones."""
    prepare = original(IncrementalMiniMarkGC, "writebarrier_before_copy")

    @replaces(IncrementalMiniMarkGC)
    def writebarrier_before_copy(gc, source, target, source_start, target_start, length):
        # type: (Any, Any, Any, int, int, int) -> bool
        """False has the items copied one by one."""
        flags = gc.header(target).tid
        if flags & GCFLAG_NO_HEAP_PTRS or (gc.gc_state == STATE_MARKING and flags & GCFLAG_VISITED):
            return False
        if gc.header(source).tid & GCFLAG_CARDS_SET and _length(gc, target) < _length(gc, source):
            return False  # it would get marks beyond its end, as b26d8e3ad24 in PyPy describes
        return prepare(gc, source, target, source_start, target_start, length)


@change
def mark_only_written_cards():
    # type: () -> None
    """RPython marks the whole of a large array again after each write, which makes a long pause."""
    scan_cards = original(IncrementalMiniMarkGC, "collect_cardrefs_to_nursery")
    scan_card = original(IncrementalMiniMarkGC, "trace_and_drag_out_of_nursery_partial")
    add(IncrementalMiniMarkGC, "marks_cards", False)

    @replaces(IncrementalMiniMarkGC)
    def collect_cardrefs_to_nursery(gc):
        # type: (Any) -> None
        state = gc.gc_state
        gc.marks_cards = state == STATE_MARKING
        gc.gc_state = STATE_SCANNING
        scan_cards(gc)
        gc.gc_state = state

    @replaces(IncrementalMiniMarkGC)
    def trace_and_drag_out_of_nursery_partial(gc, array, start, stop):
        # type: (Any, Any, int, int) -> None
        scan_card(gc, array, start, stop)
        if not gc.marks_cards or not gc.header(array).tid & GCFLAG_VISITED:
            return
        if IS_RPYTHON_0_2_1:
            gc.trace_partial(array, start, stop, gc._collect_ref_rec, None)
        else:
            gc.trace_partial(array, start, stop, gc.make_callback("_collect_ref_rec"), gc, None)
