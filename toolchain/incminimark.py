"""Changes to RPython's collector, made at translation time. They run inside it and cannot allocate.

- All objects with finalizers die in one cycle, chains and cycles too, and weak references to them
  last until they are really gone.
- Garbage that has grown old is found even if the program makes only short-lived objects.
- The heap has a limit that can be exceeded any number of times. RPython's own aborts the second
  time, and raises MemoryError wherever it happens to be, even inside the JIT.
- Items that are copied into an array which is marked already are not lost.
"""
import sys
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_IGNORE_FINALIZER, GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, STATE_MARKING, STATE_SCANNING,
    STATE_SWEEPING, IncrementalMiniMarkGC)
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.memory.ledger import (
    APPLY_LIMIT, LARGE_REQUEST, MEASURE, MIN_PATIENCE, RATION, ledger)
from interpreter.process import attention
from toolchain.changes import change, replace

# A watched heap gets a cycle after this many times its size in short-lived objects, or in steps.
ALLOCATION_PER_CYCLE = 32
MIN_ALLOCATION_PER_CYCLE = 16 << 20
STEPS_PER_BYTE = 16
# How far code without safepoints may go past the limit, beyond a quarter of it.
GRACE_BYTES = 16 << 20
# The nursery of a heap that is over its limit, so that catching the error gains little.
RATIONED_NURSERY = 256 << 10

_original = dict(IncrementalMiniMarkGC.__dict__)
_collect = _original["collect"]
_empty_nursery = _original["_minor_collection"]
_step = _original["major_collection_step"]
_make_progress = _original["minor_collection_with_major_progress"]
_prepare_copy = _original["writebarrier_before_copy"]
_order_finalizers = _original["deal_with_objects_with_finalizers"]


@change
def adapt_the_collector():
    # type: () -> None
    """See the top of this file."""
    for method in [collect, _minor_collection, major_collection_step,
                   minor_collection_with_major_progress, deal_with_objects_with_finalizers,
                   writebarrier_before_copy]:
        replace(IncrementalMiniMarkGC, method.__name__, method)


def _old_bytes(gc):
    # type: (Any) -> int
    return intmask(gc.get_total_memory_used())


def _young_bytes(gc):
    # type: (Any) -> int
    return (gc.nursery_free if gc.nursery_free else gc.nursery_top) - gc.nursery


def collect(gc, gen=2):
    # type: (Any, int) -> None
    if gen == MEASURE:
        ledger().old_bytes = _old_bytes(gc)
        ledger().young_bytes = _young_bytes(gc)
    elif gen == APPLY_LIMIT:
        _stop_at_limit(gc)
    elif gen == RATION:
        _ration_nursery(gc)
    else:
        _collect(gc, gen)


def _minor_collection(gc):
    # type: (Any) -> None
    young_bytes = _young_bytes(gc)
    before = _old_bytes(gc) + young_bytes
    _empty_nursery(gc)
    ledger().reclaimed += before - _old_bytes(gc)
    ledger().unexamined += young_bytes


def major_collection_step(gc, reserving_size=0):
    # type: (Any, int) -> None
    state, before = gc.gc_state, _old_bytes(gc)
    _step(gc, reserving_size)
    if state == STATE_MARKING and gc.gc_state != STATE_MARKING:
        ledger().cycles += 1
        ledger().unexamined = 0
        ledger().patience = MIN_PATIENCE + STEPS_PER_BYTE * before
        attention.raise_flag()
    elif state == STATE_SWEEPING:
        ledger().reclaimed += before - _old_bytes(gc)
        _stop_at_limit(gc)


def _ceiling():
    # type: () -> int
    """Above the limit, or a heap that is nearly full would be collected all the time."""
    return ledger().limit + (ledger().limit >> 3)


def _stop_at_limit(gc):
    # type: (Any) -> None
    if ledger().limit > 0 and gc.next_major_collection_threshold > float(_ceiling()):
        gc.next_major_collection_threshold = float(_ceiling())


def minor_collection_with_major_progress(gc, extrasize=0, force_enabled=False):
    # type: (Any, int, bool) -> None
    due = MIN_ALLOCATION_PER_CYCLE + ALLOCATION_PER_CYCLE * _old_bytes(gc)
    if ledger().watched and gc.gc_state == STATE_SCANNING and ledger().unexamined > due:
        gc.next_major_collection_threshold = 0.0
    _make_progress(gc, extrasize)
    # The caller has added half a nursery to the size of a large object.
    request = extrasize - gc.nursery_size // 2 if extrasize != 0 else 0
    if ledger().limit > 0 and request > _ceiling() - _old_bytes(gc):
        _enforce_limit(gc, request)


def _enforce_limit(gc, request):
    # type: (Any, int) -> None
    limit = ledger().limit
    cannot_wait = request >= LARGE_REQUEST or _old_bytes(gc) > limit + (limit >> 2) + GRACE_BYTES
    if attention.is_exhausted() and not cannot_wait:
        return
    if request <= limit or request < LARGE_REQUEST:
        gc.minor_and_major_collection()
    if request <= limit - _old_bytes(gc):
        return
    if cannot_wait:
        attention.forget_exhaustion()
        _ration_nursery(gc)
        raise MemoryError
    attention.report_exhaustion()


def _ration_nursery(gc):
    # type: (Any) -> None
    if (_old_bytes(gc) > _ceiling() and not gc.nursery_barriers.non_empty() and
            gc.nursery_top - gc.nursery_free > RATIONED_NURSERY):
        gc.nursery_top = gc.nursery_free + RATIONED_NURSERY


def deal_with_objects_with_finalizers(gc):
    # type: (Any) -> None
    """Queues and revives ours, and leaves the `__del__` methods of the JIT to RPython."""
    registered, kept = gc.old_objects_with_finalizers, gc.AddressDeque()
    while registered.non_empty():
        address = registered.popleft()
        queue = registered.popleft()
        queue_number = rffi.cast(lltype.Signed, queue)
        if queue_number < 0 or gc.header(address).tid & (GCFLAG_VISITED | GCFLAG_IGNORE_FINALIZER):
            kept.append(address)
            kept.append(queue)
        else:
            gc.mark_finalizer_to_run(queue_number, address)
            gc.objects_to_trace.append(address)
    registered.delete()
    gc.old_objects_with_finalizers = kept
    gc.kept_alive_by_finalizer += r_uint(sys.maxint - gc.visit_all_objects_step(sys.maxint))
    _order_finalizers(gc)


def writebarrier_before_copy(gc, source, target, source_start, target_start, length):
    # type: (Any, Any, Any, int, int, int) -> bool
    """False has the items copied one by one. RPython's short cuts look only for young ones."""
    flags = gc.header(target).tid
    if flags & GCFLAG_NO_HEAP_PTRS or (gc.gc_state == STATE_MARKING and flags & GCFLAG_VISITED):
        return False
    return _prepare_copy(gc, source, target, source_start, target_start, length)
