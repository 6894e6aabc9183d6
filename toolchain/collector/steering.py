"""When the collector works and how much, what it tells the interpreter, and what it is asked."""
from typing import Any

from rpython.memory.gc.incminimark import (
    STATE_MARKING, STATE_SCANNING, STATE_SWEEPING, IncrementalMiniMarkGC)
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import llmemory

from interpreter.memory import weak_marking
from interpreter.memory.ledger import (
    ADD_IMMORTAL, ANNOUNCE_IMMORTAL, APPLY_LIMIT, BEGIN_IMMORTALS, DEFAULT_PAUSE, FINISH_IMMORTALS,
    FOLLOW_SYSTEM, MAKE_ROOM, MEASURE, MIN_PATIENCE, MORTALS_PER_MINOR, RATION, RELEASE_IMMORTALS,
    RETURN_PAGES, START_OVER, STEP, ledger)
from jit.reporting.sampler import activity
from toolchain.collector import (
    finalization, free_pages, immortals, increments, limit, nursery, sizing, weak_tables)
from toolchain.collector.usage import collectable_bytes, old_bytes, young_bytes

# A watched heap gets a cycle after this many times its size in short-lived objects, or in steps.
ALLOCATION_PER_CYCLE = 32
MIN_ALLOCATION_PER_CYCLE = 16 << 20
STEPS_PER_BYTE = 16
# It also gets one when the old objects with finalizers have doubled, and paid for the rest of it.
BYTES_PER_MORTAL = 2048
MIN_HEADROOM = 256 << 10


class TakeRequests(object):
    """`rgc.collect` is the one call that leads into the collector."""

    def collect(self, gen=2):
        # type: (Any, int) -> None
        if gen <= weak_marking.BEGIN_CYCLE:
            weak_tables.serve(self, gen)
        elif gen == MEASURE:
            ledger().old_bytes = old_bytes(self)
            ledger().young_bytes = young_bytes(self)
            ledger().has_cycle = int(self.gc_state != STATE_SCANNING)
        elif gen == APPLY_LIMIT:
            limit.apply_limits(self)
        elif gen == FOLLOW_SYSTEM:
            limit.ask_system(self)
        elif gen == RATION:
            limit.ration_nursery(self)
        elif gen == STEP:
            self._minor_collection()
            self.major_collection_step()
            ledger().is_in_cycle = int(self.gc_state != STATE_SCANNING)
        elif gen == BEGIN_IMMORTALS:
            immortals.begin(self)
        elif gen == ANNOUNCE_IMMORTAL:
            immortals.announce_leaf(self, llmemory.cast_int_to_adr(ledger().subject))
        elif gen == ADD_IMMORTAL:
            immortals.add_leaf(self, llmemory.cast_int_to_adr(ledger().subject))
        elif gen == FINISH_IMMORTALS:
            immortals.unmark_roots(self)
        elif gen == RELEASE_IMMORTALS:
            immortals.release_all(self)
            free_pages.take_back(self)
        elif gen == RETURN_PAGES:
            free_pages.return_all(self)
        elif gen == START_OVER:
            sizing.start_over(self)
            self._minor_collection()
        elif gen == MAKE_ROOM:
            if nursery.is_short_of_room(self):
                self.minor_collection_with_major_progress()
        else:
            ledger().in_whole_cycle = int(gen >= 2)
            IncrementalMiniMarkGC.collect(self, gen)
            ledger().in_whole_cycle = 0


class CountMinorCollections(object):
    """For `collectgarbage("count")`, and to know when a cycle is due."""

    def _minor_collection(self):
        # type: (Any) -> None
        young = young_bytes(self)
        before = old_bytes(self) + young
        activity.begin_collecting()
        written_count = self.old_objects_pointing_to_young.length()
        IncrementalMiniMarkGC._minor_collection(self)
        sizing.weigh_minor_collection(self, young, written_count)
        nursery.refit(self, young)
        activity.end_collecting()
        ledger().reclaimed += before - old_bytes(self)
        ledger().unexamined += young
        ledger().young_mortals = 0


def _is_overdue(gc):
    # type: (Any) -> bool
    size = collectable_bytes(gc)
    return sizing.has_earned_cycle(gc, size) or bool(ledger().watched) and (
        ledger().unexamined > MIN_ALLOCATION_PER_CYCLE + ALLOCATION_PER_CYCLE * size or
        ledger().old_mortals - 2 * ledger().marked_mortals >
        MORTALS_PER_MINOR + size // BYTES_PER_MORTAL)


class StartCyclesAndKeepTheLimit(object):
    """Garbage that has grown old must be found even if the heap does not grow."""

    def minor_collection_with_major_progress(self, extrasize=0, force_enabled=False):
        # type: (Any, int, bool) -> None
        if not self.nursery_free and nursery.grow(self):
            return
        # The caller has added half a nursery to the size of a large object.
        request = extrasize - self.nursery_size // 2 if extrasize != 0 else 0
        if self.gc_state == STATE_SCANNING and _is_overdue(self):
            self.next_major_collection_threshold = 0.0
        was_idle = self.gc_state == STATE_SCANNING
        IncrementalMiniMarkGC.minor_collection_with_major_progress(self, extrasize)
        if was_idle and increments.is_growing_fast(self) and (
                collectable_bytes(self) <= sizing.SMALL_HEAP_BYTES):
            # In steps, a small heap would double before the cycle ends.
            if self.sets_aside:
                weak_tables.ask_for_safepoint(self)
            else:
                self.gc_step_until(STATE_SCANNING)
        limit.enforce(self, request)


def _after_marking(gc):
    # type: (Any) -> None
    gc.marking_rounds = 0
    ledger().unexamined = 0
    ledger().marked_mortals = ledger().old_mortals
    ledger().patience = MIN_PATIENCE + STEPS_PER_BYTE * collectable_bytes(gc)
    if gc.has_tired:
        ledger().patience = -1  # The weak tables get a cycle at the next safepoint.
    finalization.announce_verdict()


def _after_sweeping(gc):
    # type: (Any) -> None
    ledger().sweeps += 1
    has_shrunk = immortals.retire_pages(gc)
    size = float(collectable_bytes(gc))
    sizing.weigh_cycle(gc, collectable_bytes(gc))
    if has_shrunk or size * gc.major_collection_threshold < gc.min_heap_size:
        gc.set_major_threshold_from(size * gc.major_collection_threshold)
    if ledger().pause != DEFAULT_PAUSE:
        # It scales the room that the heap has to grow in: 100 leaves next to none.
        room = max(size * (gc.major_collection_threshold - 1.0), gc.min_heap_size - size)
        room *= (ledger().pause - 100) / float(DEFAULT_PAUSE - 100)
        gc.next_major_collection_threshold = size + max(room, float(MIN_HEADROOM))
    limit.keep_up_with_system(gc, 0)
    limit.cap_threshold(gc)


class BoundTheSteps(object):
    """RPython's steps have one size, and the last of the marking has no bound at all."""

    def major_collection_step(self, reserving_size=0):
        # type: (Any, int) -> None
        state, before = self.gc_state, old_bytes(self)
        budget = increments.step_bytes(self)
        activity.begin_collecting()
        if state == STATE_SCANNING:
            immortals.unmark_roots(self)
        if (state == STATE_MARKING and not weak_tables.mark(self, budget) or
                state == STATE_SWEEPING and not increments.sweep(self, budget)):
            self.threshold_objects_made_old += r_uint(self.nursery_size // 2)
        else:
            IncrementalMiniMarkGC.major_collection_step(self, reserving_size)
        activity.end_collecting()
        if state == STATE_MARKING and self.gc_state != state:
            _after_marking(self)
        elif state == STATE_SWEEPING:
            ledger().reclaimed += before - old_bytes(self)
            if self.gc_state != state:
                _after_sweeping(self)
