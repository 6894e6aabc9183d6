"""What happens when the program writes to an array that has been marked."""
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_CARDS_SET, GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, STATE_MARKING, STATE_SCANNING,
    IncrementalMiniMarkGC)

from toolchain.changes import IS_RPYTHON_0_2_1


def _length(gc, array):
    # type: (Any, Any) -> int
    return (array + gc.varsize_offset_to_length(gc.get_type_id(array))).signed[0]  # type: ignore


class KeepCopiedItems(object):
    """RPython's short cuts for a copy look only for young items, and would lose unmarked ones."""

    def writebarrier_before_copy(self, source, target, source_start, target_start, length):
        # type: (Any, Any, Any, int, int, int) -> bool
        """False has the items copied one by one."""
        flags = self.header(target).tid
        is_marked = self.gc_state == STATE_MARKING and flags & GCFLAG_VISITED != 0
        if flags & GCFLAG_NO_HEAP_PTRS or is_marked:
            return False
        has_cards = self.header(source).tid & GCFLAG_CARDS_SET
        if has_cards and _length(self, target) < _length(self, source):
            return False  # it would get marks beyond its end, as b26d8e3ad24 in PyPy describes
        return IncrementalMiniMarkGC.writebarrier_before_copy(
            self, source, target, source_start, target_start, length)


class MarkOnlyWrittenCards(object):
    """RPython marks the whole of a large array again after each write, which makes a long pause."""
    marks_cards = False

    def collect_cardrefs_to_nursery(self):
        # type: (Any) -> None
        state = self.gc_state
        self.marks_cards = state == STATE_MARKING
        self.gc_state = STATE_SCANNING
        IncrementalMiniMarkGC.collect_cardrefs_to_nursery(self)
        self.gc_state = state

    def trace_and_drag_out_of_nursery_partial(self, array, start, stop):
        # type: (Any, Any, int, int) -> None
        IncrementalMiniMarkGC.trace_and_drag_out_of_nursery_partial(self, array, start, stop)
        if not self.marks_cards or not self.header(array).tid & GCFLAG_VISITED:
            return
        if IS_RPYTHON_0_2_1:
            self.trace_partial(array, start, stop, self._collect_ref_rec, None)
        else:
            self.trace_partial(
                array, start, stop, self.make_callback("_collect_ref_rec"), self, None)
