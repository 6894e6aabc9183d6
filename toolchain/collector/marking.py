"""The inner loop of marking."""
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_NO_HEAP_PTRS, GCFLAG_TRACK_YOUNG_PTRS, GCFLAG_VISITED)
from rpython.memory.support import DEFAULT_CHUNK_SIZE
from rpython.rlib.objectmodel import always_inline, specialize
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import llmemory

from toolchain.collector import weak_tables
from toolchain.collector.prefetching import prefetch


class MarkWithoutCalls(object):
    """RPython makes a call for each reference, after a test for null that is hard to foresee."""

    def visit_all_objects_step(self, budget):
        # type: (Any, int) -> int
        pending = self.objects_to_trace
        while pending.non_empty():
            if self.sets_aside:
                budget = _mark_within_chunk(self, pending, budget, True)
            else:
                budget = _mark_within_chunk(self, pending, budget, False)
            address = pending.pop()
            if not (self.sets_aside and weak_tables.took(self, address)):
                budget -= self.visit(address)
            if budget < 0:
                return 0
        return budget


@specialize.arg(3)
def _mark_within_chunk(gc, pending, budget, sets_aside):
    # type: (Any, Any, int, bool) -> int
    """Stops at the chunk's last object, and at one that is unusual or would overfill the chunk."""
    chunk, used = pending.chunk, pending.used_in_last_chunk
    nursery, nursery_size = gc.nursery, r_uint(gc.nursery_size)
    while used > 1 and budget >= 0:
        address = chunk.items[used - 1]
        header = gc.header(address)
        if header.tid & (GCFLAG_VISITED | GCFLAG_NO_HEAP_PTRS):
            used -= 1
            continue
        if sets_aside and weak_tables.may_be_weak(address, header):
            break
        top = _push_references(gc, address, chunk, used - 1, nursery, nursery_size)
        if top < 0:
            break
        used = top
        header.tid |= GCFLAG_VISITED | GCFLAG_TRACK_YOUNG_PTRS
        budget -= llmemory.raw_malloc_usage(
            gc.gcheaderbuilder.size_gc_header + gc.get_size(address))
    pending.used_in_last_chunk = used
    return budget


@always_inline
def _push_references(gc, address, chunk, top, nursery, nursery_size):
    # type: (Any, Any, Any, int, Any, r_uint) -> int
    """The new top, or -1."""
    type_id = gc.get_type_id(address)
    if gc.fast_path_tracing(type_id):
        offsets = gc.offsets_to_gc_pointers(type_id)
        if top + len(offsets) >= DEFAULT_CHUNK_SIZE:
            return -1
        for i in range(len(offsets)):
            top = _push(chunk, top, address + offsets[i], nursery, nursery_size)
        return top
    if not gc.is_gcarrayofgcptr(type_id):
        return -1
    length = (address + llmemory.gcarrayofptr_lengthoffset).signed[0]
    if top + length >= DEFAULT_CHUNK_SIZE:
        return -1
    item = address + llmemory.gcarrayofptr_itemsoffset
    for _ in range(length):
        top = _push(chunk, top, item, nursery, nursery_size)
        item += llmemory.gcarrayofptr_singleitemoffset
    return top


@always_inline
def _push(chunk, used, reference, nursery, nursery_size):
    # type: (Any, int, Any, Any, r_uint) -> int
    """Null is left out, and so is a pinned object, which minor collections look after."""
    target = reference.address[0]
    chunk.items[used] = target
    is_old = int(target != llmemory.NULL) & int(r_uint(target - nursery) >= nursery_size)
    prefetch(reference + (target - reference) * is_old)  # a miss at null would be slow
    return used + is_old
