"""Where the nursery lies, and how far it reaches.

A minor collection in the middle of a deep recursion would move every frame, just before it returns.
So while the stack has many new frames, the nursery grows instead, a step at a time, into spare room
behind it. And once a program has filled it, huge pages cost no more memory, and save a few percent.
"""
from typing import Any

from rpython.memory.gc.incminimark import WORD
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from interpreter.memory.ledger import ledger
from interpreter.process import native

# Of the collector's stack of references, where a frame of machine code has two.
NEW_WORDS_TO_GET_ROOM = 2048
NEW_WORDS_TO_USE_ROOM = 256
STEP_BYTES = 256 << 10
SPARE_NURSERIES = 7
# The room is given back after this many minor collections that have not needed it.
MAX_IDLE_COLLECTIONS = 64
FILLED_BYTES = 3 << 20


class KeepSpareRoom(object):
    """RPython's nursery has one size. `sizing.py` chooses it, and `steering.py` calls these."""
    spare_bytes = 0
    grown_bytes = 0
    idle_collections = MAX_IDLE_COLLECTIONS
    has_huge_pages = False


def _new_words(gc):
    # type: (Any) -> int
    """Up to the most that matter. A minor collection makes the odd words of frames negative."""
    stack = gc.root_walker.gcdata
    place, count = stack.root_stack_top, 0
    while count < NEW_WORDS_TO_GET_ROOM and place != stack.root_stack_base:
        place -= WORD
        if place.signed[0] < 0 and place.signed[0] & 1:
            break
        count += 1
    return count


def _may_take_memory(gc):
    # type: (Any) -> bool
    """The nursery does not count toward a limit, and a tiny one is meant to be emptied often."""
    return (ledger().limit == 0 and native.charged_bytes() == 0 and gc.debug_tiny_nursery < 0 and
            not gc.gc_nursery_debug)


def is_short_of_room(gc):
    # type: (Any) -> bool
    return _may_take_memory(gc) and 2 * (gc.nursery_free - gc.nursery) > gc.nursery_size


def grow(gc):
    # type: (Any) -> bool
    """When it is full. False if it has to be emptied."""
    new_words = _new_words(gc) if _may_take_memory(gc) else 0
    if new_words < NEW_WORDS_TO_USE_ROOM:
        return False
    if new_words >= NEW_WORDS_TO_GET_ROOM:
        gc.idle_collections = 0
    if (gc.grown_bytes + STEP_BYTES > gc.spare_bytes or
            gc.nursery_top != gc.nursery + gc.nursery_size):
        return False
    gc.nursery_free = gc.nursery_top
    gc.nursery_top += STEP_BYTES
    gc.nursery_size += STEP_BYTES
    gc.grown_bytes += STEP_BYTES
    return True


def refit(gc, used_bytes):
    # type: (Any, int) -> None
    """After it has been emptied."""
    if gc.pinned_objects_in_nursery > 0:
        return
    gc.nursery_size = max(gc.nursery_size - gc.grown_bytes, 0)  # RPython must see the sign
    gc.grown_bytes = 0
    is_in_demand = gc.idle_collections < MAX_IDLE_COLLECTIONS
    gc.idle_collections += int(is_in_demand)
    size = max(gc.wanted_nursery_size, 0)
    spare_bytes = SPARE_NURSERIES * size if is_in_demand else 0
    has_huge_pages = size + spare_bytes >= FILLED_BYTES and (
        gc.has_huge_pages or 2 * used_bytes >= FILLED_BYTES and _may_take_memory(gc))
    if (size != gc.nursery_size or spare_bytes != gc.spare_bytes or
            has_huge_pages != gc.has_huge_pages):
        _move(gc, size, spare_bytes, has_huge_pages)
    gc.nursery_free = gc.nursery
    gc.nursery_top = gc.nursery + gc.nursery_size


def _move(gc, size, spare_bytes, has_huge_pages):
    # type: (Any, int, int, bool) -> None
    padding = gc._nursery_memory_size() - gc.nursery_size
    address = native.allocate_nursery(size + spare_bytes + padding, int(has_huge_pages))
    if address != 0:
        native.free_nursery(rffi.cast(lltype.Signed, gc.nursery), gc.nursery_size + gc.spare_bytes)
        gc.nursery = llmemory.cast_int_to_adr(address)
        gc.nursery_size, gc.spare_bytes, gc.has_huge_pages = size, spare_bytes, has_huge_pages
