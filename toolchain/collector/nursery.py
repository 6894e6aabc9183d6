"""Where the nursery lies, and how far it reaches.

A minor collection in the middle of a deep recursion would move every frame, just before it returns.
So while the stack has many new frames, the nursery grows instead, a step at a time, into spare room
behind it. And once a program has filled it, huge pages cost no more memory, and save a few percent.
"""
from typing import Any

from rpython.memory.gc.incminimark import WORD, IncrementalMiniMarkGC
from rpython.rtyper.lltypesystem import llarena, llmemory

from interpreter.memory.ledger import ledger
from interpreter.process import native
from toolchain.changes import add, change

# Of the collector's stack of references, where a frame of machine code has two.
NEW_WORDS_TO_GET_ROOM = 2048
NEW_WORDS_TO_USE_ROOM = 256
STEP_BYTES = 256 << 10
SPARE_NURSERIES = 7
# The room is given back after this many minor collections that have not needed it.
MAX_IDLE_COLLECTIONS = 64
FILLED_BYTES = 3 << 20


@change
def keep_spare_room():
    # type: () -> None
    """RPython's nursery has one size. `steering.py` calls the functions below."""
    add(IncrementalMiniMarkGC, "spare_bytes", 0)
    add(IncrementalMiniMarkGC, "grown_bytes", 0)
    add(IncrementalMiniMarkGC, "idle_collections", MAX_IDLE_COLLECTIONS)
    add(IncrementalMiniMarkGC, "has_first_nursery", True)


def _has_new_words(gc, count):
    # type: (Any, int) -> bool
    """The last minor collection has made the odd words of the older frames negative."""
    stack = gc.root_walker.gcdata
    place = stack.root_stack_top
    if place - stack.root_stack_base < count * WORD:
        return False
    for _ in range(count):
        place -= WORD
        if place.signed[0] < 0 and place.signed[0] & 1:
            return False
    return True


def _may_take_memory(gc):
    # type: (Any) -> bool
    """The nursery does not count toward a limit, and a tiny one is meant to be emptied often."""
    return (ledger().limit == 0 and native.charged_bytes() == 0 and gc.debug_tiny_nursery < 0 and
            not gc.gc_nursery_debug)


def grow(gc):
    # type: (Any) -> bool
    """When it is full. False if it has to be emptied."""
    if not _may_take_memory(gc) or not _has_new_words(gc, NEW_WORDS_TO_USE_ROOM):
        return False
    if _has_new_words(gc, NEW_WORDS_TO_GET_ROOM):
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
    spare_bytes = SPARE_NURSERIES * gc.nursery_size if is_in_demand else 0
    if spare_bytes != gc.spare_bytes or (
            gc.has_first_nursery and used_bytes >= FILLED_BYTES and _may_take_memory(gc)):
        gc.has_first_nursery = False
        address = native.allocate_huge_pages(gc._nursery_memory_size() + spare_bytes)
        if address != 0:
            llarena.arena_free(gc.nursery)
            gc.nursery, gc.spare_bytes = llmemory.cast_int_to_adr(address), spare_bytes
    gc.nursery_free = gc.nursery
    gc.nursery_top = gc.nursery + gc.nursery_size
