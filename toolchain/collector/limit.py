"""A limit of the heap that can be exceeded any number of times.

RPython's own aborts the second time, and raises MemoryError wherever it happens to be, even inside
the JIT.
"""
from typing import Any

from interpreter.memory.ledger import LARGE_REQUEST, ledger
from interpreter.process import attention
from toolchain.collector.usage import is_within_overdraft, old_bytes

# How far code without safepoints may go past the limit, beyond a quarter of it.
GRACE_BYTES = 16 << 20
# The nursery of a heap that is over its limit, so that catching the error gains little.
RATIONED_NURSERY = 256 << 10


def _ceiling():
    # type: () -> int
    """Above the limit, or a heap that is nearly full would be collected all the time."""
    return ledger().limit + (ledger().limit >> 3)


def cap_threshold(gc):
    # type: (Any) -> None
    room = float(_ceiling() - ledger().retired_bytes)
    if ledger().limit > 0 and gc.next_major_collection_threshold > room:
        gc.next_major_collection_threshold = room


def enforce(gc, request):
    # type: (Any, int) -> None
    limit = ledger().limit
    if limit == 0 or request <= _ceiling() - old_bytes(gc):
        return
    if is_within_overdraft(gc, request):
        attention.report_exhaustion()
        return
    most = limit + (limit >> 2) + GRACE_BYTES
    cannot_wait = request >= LARGE_REQUEST or old_bytes(gc) > most
    if attention.is_exhausted() and not cannot_wait:
        return
    if request <= limit or request < LARGE_REQUEST:
        gc.minor_and_major_collection()
    if request <= limit - old_bytes(gc):
        return
    # Weak tables can make room only at a safepoint.
    if cannot_wait and request > min(limit + ledger().spared_bytes, most) - old_bytes(gc):
        attention.forget_exhaustion()
        ration_nursery(gc)
        raise MemoryError
    attention.report_exhaustion()


def ration_nursery(gc):
    # type: (Any) -> None
    if (old_bytes(gc) > _ceiling() and not gc.nursery_barriers.non_empty() and
            gc.nursery_top - gc.nursery_free > RATIONED_NURSERY):
        gc.nursery_top = gc.nursery_free + RATIONED_NURSERY
