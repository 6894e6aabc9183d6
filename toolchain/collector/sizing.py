"""The sizes of the collector's spaces. PYPY_GC_NURSERY and PYPY_GC_MIN still override them.

A small nursery costs nothing while its objects die young. So it starts small, doubles when the
collector has had too much work for what was allocated, and halves when it has long had little.
"""
from typing import Any

from rpython.memory.gc import env
from rpython.memory.gc.incminimark import IncrementalMiniMarkGC
from rpython.memory.gctransform.framework import BaseRootWalker
from rpython.rlib.rarithmetic import intmask

from interpreter.memory.ledger import DEFAULT_PAUSE, ledger
from toolchain.changes import change, original, replace_item, replaces
from toolchain.collector import limit

MIN_NURSERY_BYTES = 512 << 10
# Large enough for the frames of most recursions to die young, whatever the cache sizes are.
MAX_NURSERY_BYTES = 4 << 20
# Work is counted in surviving bytes. An old object that was written to counts as this many.
WORK_PER_WRITTEN = 32
# One byte of work for so many allocated is negligible. The nursery doubles at this much more.
ALLOCATED_PER_WORK = 48
MAX_EXCESS_WORK = 256 << 10
# It halves after this many collections in a row whose work would be negligible at a third.
QUIET_COLLECTIONS = 32
# A small heap may grow to this many times what is alive in it, so that marking is a small part of
# the work, but within these bounds. The lower one is in nurseries, up to a size.
SMALL_HEAP_GROWTH = 4
MIN_HEAP_NURSERIES = 2
MIN_HEAP_BYTES = 4 << 20
SMALL_HEAP_BYTES = 16 << 20
# It does without that room once so many times its size has been allocated, as when most dies young.
ALLOCATED_PER_MARKED = 64
# The frames of machine code fit, so that those that grow old do not go through malloc.
LARGEST_SMALL_OBJECT = 800


class SizeTheSpaces(object):
    """RPython derives them from the processor's cache, which may be tiny or huge."""
    has_own_minimum = True
    wanted_nursery_size = 0
    excess_work = 0
    quiet_collections = 0
    has_filled_nursery = False
    live_bytes = 0

    def allocate_nursery(self):
        # type: (Any) -> None
        if ledger().fits_nursery:
            self.nursery_size = MIN_NURSERY_BYTES
        self.wanted_nursery_size = self.nursery_size
        IncrementalMiniMarkGC.allocate_nursery(self)
        if not env.read_uint_from_env("PYPY_GC_MIN"):
            self.has_own_minimum = False
            self.min_heap_size = float(_least_heap(self))
            self.next_major_collection_initial = self.min_heap_size
            self.next_major_collection_threshold = self.min_heap_size


@change
def set_largest_sizes():
    # type: () -> None
    """RPython takes the size of the nursery from that of the processor's cache."""
    @replaces(env)
    def estimate_best_nursery_size():
        # type: () -> int
        """RPython also derives the size of a step of marking from it."""
        ledger().fits_nursery = 1
        return MAX_NURSERY_BYTES

    replace_item(IncrementalMiniMarkGC.TRANSLATION_PARAMS, "small_request_threshold",
                 LARGEST_SMALL_OBJECT)


class FadeCountsAtOnePace(object):
    """The JIT's counts fade with minor collections, of which a small nursery has more."""
    untold_bytes = 0


@change
def tell_the_jit_by_bytes():
    # type: () -> None
    """The other half of `FadeCountsAtOnePace`."""
    tell_jit = original(BaseRootWalker, "finished_minor_collection")

    @replaces(BaseRootWalker)
    def finished_minor_collection(walker):
        # type: (Any) -> None
        gc = walker.gcdata.gc
        gc.untold_bytes += gc.nursery_size
        if gc.untold_bytes >= MAX_NURSERY_BYTES or not ledger().fits_nursery:
            gc.untold_bytes = 0
            tell_jit(walker)


def _least_heap(gc):
    # type: (Any) -> int
    if not ledger().fits_nursery:
        return MIN_HEAP_BYTES
    return min(MIN_HEAP_NURSERIES * gc.wanted_nursery_size, MIN_HEAP_BYTES)  # type: ignore


def _add_work(gc, work):
    # type: (Any, int) -> None
    gc.excess_work = max(gc.excess_work + work, 0)
    if gc.excess_work < MAX_EXCESS_WORK or not ledger().fits_nursery:
        return
    gc.excess_work = gc.quiet_collections = 0
    gc.wanted_nursery_size = min(2 * gc.wanted_nursery_size, MAX_NURSERY_BYTES)
    least = float(_least_heap(gc))
    if not gc.has_own_minimum and gc.min_heap_size < least and ledger().pause == DEFAULT_PAUSE:
        gc.min_heap_size = least
        if 0.0 < gc.next_major_collection_threshold < least:
            gc.next_major_collection_initial = gc.next_major_collection_threshold = least
            limit.cap_threshold(gc)


def weigh_minor_collection(gc, used_bytes, written_count):
    # type: (Any, int, int) -> None
    """One that came long before the nursery was full says nothing of its size."""
    if not ledger().fits_nursery or 2 * used_bytes < gc.wanted_nursery_size:
        return
    gc.has_filled_nursery = True
    work = intmask(gc.nursery_surviving_size) + WORK_PER_WRITTEN * written_count
    _add_work(gc, work - used_bytes // ALLOCATED_PER_WORK)
    is_quiet = 3 * work < used_bytes // ALLOCATED_PER_WORK
    gc.quiet_collections = gc.quiet_collections + 1 if is_quiet else 0
    if gc.quiet_collections >= QUIET_COLLECTIONS:
        gc.quiet_collections = 0
        gc.wanted_nursery_size = max(gc.wanted_nursery_size // 2, MIN_NURSERY_BYTES)


def start_over(gc):
    # type: (Any) -> None
    if ledger().fits_nursery and not gc.has_filled_nursery:
        gc.wanted_nursery_size = MIN_NURSERY_BYTES
    gc.has_filled_nursery = False
    gc.excess_work = 0


def weigh_cycle(gc, live_bytes):
    # type: (Any, int) -> None
    """Large objects cause cycles without passing through the nursery."""
    gc.live_bytes = live_bytes
    if not ledger().in_whole_cycle:
        _add_work(gc, min(live_bytes, MAX_EXCESS_WORK) // 2)
    if not gc.has_own_minimum:
        wanted = min(max(SMALL_HEAP_GROWTH * live_bytes, _least_heap(gc)), SMALL_HEAP_BYTES)
        gc.min_heap_size = float(wanted)


def has_earned_cycle(gc, size):
    # type: (Any, int) -> bool
    """A heap of any size would have one by now, and it is a negligible part of the work."""
    return (ledger().unexamined > ALLOCATED_PER_MARKED * size and not gc.has_own_minimum and
            ledger().pause == DEFAULT_PAUSE and
            size > gc.live_bytes * gc.major_collection_threshold)
