"""A limit of the heap that can be exceeded any number of times.

RPython's own aborts the second time, and raises MemoryError wherever it happens to be, even inside
the JIT.
"""
from typing import Any


from interpreter.memory import address_space
from interpreter.memory.ledger import LARGE_REQUEST, SUSPENDED, ledger
from interpreter.process import attention, native
from toolchain.collector.usage import is_within_overdraft, old_bytes

# How far code without safepoints may go past the limit, beyond a quarter of it.
GRACE_BYTES = 16 << 20
# The nursery of a heap that is over its limit, so that catching the error gains little.
RATIONED_NURSERY = 256 << 10
# Of itself and the address space that is left. The rest is for the heap's excess over its limit,
# half-empty pages, the C stack and machine code.
HEAP_PERCENT = 55
# The system is asked again when the heap has changed by this much.
BYTES_PER_QUESTION = 1 << 20


class FollowTheSystem(object):
    """The host may set a limit at any time, and other machines and the host use it up too."""
    bytes_when_asked = 0


def ask_system(gc):
    # type: (Any) -> None
    size = gc.bytes_when_asked = old_bytes(gc)
    native.reserve_memory(size if ledger().system_limit != 0 else 0)
    left = address_space.bytes_left()
    ledger().system_limit = 0 if left == address_space.UNLIMITED else _share_of(size, left)
    apply_limits(gc)


def _share_of(size, left):
    # type: (int, int) -> int
    """When others take the room, a heap keeps what it was granted while its ceiling still fits."""
    fitting = (size + left // 2) // 9 * 8
    granted = fitting if ledger().system_limit == 0 else min(ledger().system_limit, fitting)
    return max((size + left) // 100 * HEAP_PERCENT + 1, granted)


def apply_limits(gc):
    # type: (Any) -> None
    own, system = ledger().own_limit, ledger().system_limit
    if own == SUSPENDED:
        ledger().limit = 0
    else:
        ledger().limit = min(own, system) if own != 0 and system != 0 else max(own, system)
    cap_threshold(gc)


def keep_up_with_system(gc, request):
    # type: (Any, int) -> None
    size = old_bytes(gc)
    if (abs(size - gc.bytes_when_asked) >= BYTES_PER_QUESTION or
            0 < ledger().system_limit and ledger().system_limit - size < request):
        ask_system(gc)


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
    keep_up_with_system(gc, request)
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
