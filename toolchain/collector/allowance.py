"""Charges the growth of the heap to a host's allocator. It runs inside the collector."""
from typing import Any

from rpython.memory.gc.incminimark import IncrementalMiniMarkGC
from rpython.rlib.objectmodel import dont_inline
from rpython.rtyper.lltypesystem.llmemory import raw_malloc_usage

from interpreter.memory.ledger import LARGE_REQUEST, ledger
from interpreter.process import attention, native
from toolchain.collector.usage import is_within_overdraft, old_bytes, young_bytes

# How far code without safepoints may go past a refusal.
GRACE_BYTES = 16 << 20
# The nursery fills without being charged, so only a part of it is used.
MIN_NURSERY = 256 << 10
HEAP_PER_NURSERY = 8
MAX_LENGTH = 1 << 40


def _refused(gc, request):
    # type: (Any, int) -> int
    return native.charge(old_bytes(gc) + young_bytes(gc) + request)


def _insist(gc, request):
    # type: (Any, int) -> None
    if is_within_overdraft(gc, request):
        attention.report_exhaustion()
        return
    gc.minor_and_major_collection()
    _refused(gc, 0)  # so that it sees how far the heap has shrunk
    refused = _refused(gc, request)
    # Weak tables can make room only at a safepoint.
    if refused > min(ledger().spared_bytes, GRACE_BYTES):
        attention.forget_exhaustion()
        raise MemoryError
    if refused > 0:
        attention.report_exhaustion()


class ChargeForTheNursery(object):
    """A refusal waits for the next safepoint, as the limit of the heap does."""

    @dont_inline
    def collect_and_reserve(self, size):
        # type: (Any, Any) -> Any
        if attention.is_exhausted() and _refused(self, 0) > GRACE_BYTES:
            _insist(self, 0)
        place = IncrementalMiniMarkGC.collect_and_reserve(self, size)
        if native.charged_bytes() > 0:
            if _refused(self, 0) > 0:
                attention.report_exhaustion()
            room = self.nursery_top - self.nursery_free
            ration = max(MIN_NURSERY, native.charged_bytes() // HEAP_PER_NURSERY)
            if not self.nursery_barriers.non_empty() and room > ration:
                self.nursery_top = self.nursery_free + ration
        return place


class ChargeForLargeObjects(object):
    """They are made outside the nursery, and the largest are refused on the spot."""

    def external_malloc(self, type_id, length, alloc_young):
        # type: (Any, Any, int, bool) -> Any
        if length > 0 and native.charged_bytes() > 0:
            request = min(length, MAX_LENGTH) * raw_malloc_usage(self.varsize_item_sizes(type_id))
            refused = _refused(self, request)
            if refused > 0 and (request >= LARGE_REQUEST or refused > GRACE_BYTES):
                _insist(self, request)
            elif refused > 0:
                attention.report_exhaustion()
        return IncrementalMiniMarkGC.external_malloc(self, type_id, length, alloc_young)
