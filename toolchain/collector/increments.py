"""Bounded shares of marking and sweeping. Each says whether RPython's own step should follow."""
from typing import Any

from rpython.rlib.rarithmetic import intmask

from interpreter.memory.ledger import ledger
from toolchain.collector import string_census

MIN_STEP_BYTES = 1 << 20
MARKED_PER_SURVIVOR = 8
# What was written during one round of marking is marked in the next. The last has no bound.
MAX_ROUNDS = 8
# Marking a byte takes about as long as sweeping this many.
SWEPT_PER_MARKED = 4
BYTES_PER_LARGE_OBJECT = 256


class CountRounds(object):
    """RPython has only two rounds, and the second takes as long as the program was busy."""
    marking_rounds = 0


def step_bytes(gc):
    # type: (Any) -> int
    """To mark. A step is short, unless the heap grows so fast that the cycle has to keep up."""
    if ledger().step_bytes != 0:
        return ledger().step_bytes  # type: ignore
    if ledger().stays_brief:
        return MIN_STEP_BYTES
    if gc.size_objects_made_old > gc.threshold_objects_made_old:
        return intmask(gc.gc_increment_step)
    return max(MIN_STEP_BYTES, min(  # type: ignore
        MARKED_PER_SURVIVOR * gc.nursery_surviving_size, intmask(gc.gc_increment_step)))


def is_growing_fast(gc):
    # type: (Any) -> bool
    return not ledger().stays_brief and (
        MARKED_PER_SURVIVOR * gc.nursery_surviving_size > MIN_STEP_BYTES)


def mark(gc, budget):
    # type: (Any, int) -> bool
    budget = max(budget, 2 * gc.nursery_surviving_size)
    while gc.marking_rounds < MAX_ROUNDS:
        budget = gc.visit_all_objects_step(budget)
        if gc.objects_to_trace.non_empty():
            return False
        if not gc.more_objects_to_trace.non_empty():
            break
        gc.objects_to_trace, gc.more_objects_to_trace = (
            gc.more_objects_to_trace, gc.objects_to_trace)
        gc.marking_rounds += 1
    return True


def sweep(gc, budget):
    # type: (Any, int) -> bool
    if not string_census.go_on(gc, budget):
        return False
    if gc.raw_malloc_might_sweep.non_empty():
        gc.free_unvisited_rawmalloc_objects_step(1 + budget // BYTES_PER_LARGE_OBJECT)
        if gc.raw_malloc_might_sweep.non_empty():
            return False
    pages = 1 + budget * SWEPT_PER_MARKED // gc.ac.page_size
    return gc.ac.mass_free_incremental(gc._free_if_unvisited, pages)
