"""The sizes of the collector's spaces. PYPY_GC_NURSERY and PYPY_GC_MIN still override them."""
from typing import Any

from rpython.memory.gc import env
from rpython.memory.gc.incminimark import IncrementalMiniMarkGC

from toolchain.changes import add, change, original, replace, replace_item, replaces

# Large enough for the frames of most recursions to die young, whatever the cache sizes are.
NURSERY_BYTES = 4 << 20
# A small heap may grow to this many times what is alive in it, so that marking is a small part of
# the work, but within these bounds.
SMALL_HEAP_GROWTH = 4
MIN_HEAP_BYTES = 4 << 20
SMALL_HEAP_BYTES = 16 << 20
# The frames of machine code fit, so that those that grow old do not go through malloc.
LARGEST_SMALL_OBJECT = 800


@change
def size_the_spaces():
    # type: () -> None
    """RPython derives them from the processor's cache, which may be tiny or huge."""
    allocate = original(IncrementalMiniMarkGC, "allocate_nursery")
    add(IncrementalMiniMarkGC, "has_own_minimum", True)

    @replaces(IncrementalMiniMarkGC)
    def allocate_nursery(gc):
        # type: (Any) -> None
        allocate(gc)
        if not env.read_uint_from_env("PYPY_GC_MIN"):
            gc.has_own_minimum = False
            gc.min_heap_size = float(MIN_HEAP_BYTES)
            gc.next_major_collection_initial = gc.next_major_collection_threshold = gc.min_heap_size

    replace(env, "estimate_best_nursery_size", lambda: NURSERY_BYTES)
    replace_item(IncrementalMiniMarkGC.TRANSLATION_PARAMS, "small_request_threshold",
                 LARGEST_SMALL_OBJECT)


def fit_minimum(gc, live_bytes):
    # type: (Any, int) -> None
    """After a cycle."""
    if not gc.has_own_minimum:
        wanted = min(max(SMALL_HEAP_GROWTH * live_bytes, MIN_HEAP_BYTES), SMALL_HEAP_BYTES)
        gc.min_heap_size = float(wanted)
