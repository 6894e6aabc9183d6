"""The sizes of the collector's spaces, set at translation time. PYPY_GC_NURSERY still overrides."""
from typing import Any

from rpython.memory.gc import env
from rpython.memory.gc.incminimark import IncrementalMiniMarkGC
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

# Large enough for the frames of a deep recursion to die young, whatever the cache sizes are.
NURSERY_BYTES = 4 << 20
MIN_HEAP_BYTES = 16 << 20
# The frames of machine code fit, so that those that grow old do not go through malloc.
LARGEST_SMALL_OBJECT = 800
HUGE_PAGE = 2 << 20
MADV_HUGEPAGE = 14

_madvise = rffi.llexternal(
    "madvise", [rffi.VOIDP, rffi.SIZE_T, rffi.INT], rffi.INT, _nowrapper=True,
    compilation_info=ExternalCompilationInfo(includes=["sys/mman.h"]))


def _ask_for_huge_pages(address, size):
    # type: (Any, int) -> None
    """Page faults are most of the cost of filling a large block."""
    start = rffi.cast(lltype.Signed, address)
    first = (start + HUGE_PAGE - 1) & -HUGE_PAGE
    last = (start + size) & -HUGE_PAGE
    if first < last:
        _madvise(rffi.cast(rffi.VOIDP, first), rffi.cast(rffi.SIZE_T, last - first),
                 rffi.cast(rffi.INT, MADV_HUGEPAGE))


def install():
    # type: () -> None
    allocate = IncrementalMiniMarkGC.__dict__["allocate_nursery"]
    allocate_outside = IncrementalMiniMarkGC.__dict__["external_malloc"]

    def allocate_nursery(gc):
        # type: (Any) -> None
        if gc.min_heap_size == float(8 * gc.nursery_size):  # unless PYPY_GC_MIN has set it
            gc.min_heap_size = float(MIN_HEAP_BYTES)
        allocate(gc)
        _ask_for_huge_pages(gc.nursery, gc.nursery_size)

    def external_malloc(gc, typeid, length, alloc_young):
        # type: (Any, Any, int, bool) -> Any
        address = allocate_outside(gc, typeid, length, alloc_young)
        if length >= HUGE_PAGE // 8:
            item_size = llmemory.raw_malloc_usage(gc.varsize_item_sizes(typeid))
            _ask_for_huge_pages(address, length * item_size)
        return address

    env.estimate_best_nursery_size = lambda: NURSERY_BYTES
    IncrementalMiniMarkGC.TRANSLATION_PARAMS["small_request_threshold"] = LARGEST_SMALL_OBJECT
    IncrementalMiniMarkGC.allocate_nursery = allocate_nursery
    IncrementalMiniMarkGC.external_malloc = external_malloc
