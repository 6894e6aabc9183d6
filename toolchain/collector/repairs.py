"""Repairs to RPython's collector, for faults that lose, garble or miscount objects.

A young object whose address is asked for gets a *shadow*: the place outside the nursery to which it
will move. Hashing an object by identity asks for it, as the JIT does with every constant.
"""
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_HAS_SHADOW, GCFLAG_SHADOW_INITIALIZED, GCFLAG_VISITED_RMY, IncrementalMiniMarkGC)
from rpython.memory.gc.minimarkpage import ArenaCollection
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import llmemory

from toolchain.changes import backport, original, replaces
from toolchain.collector.immortals import size_of


class FillShadowsForC(object):
    """C gets a pointer into the shadow of a young string. rpython 0.2.1 does not fill a shadow that
    exists already (mended by 115e492f87a and 0550284444c). PyPy also skips the move into a filled
    one, which loses a hash that was computed since, and with it the string's entry in a dict.

    A large string needs no shadow, but must outlive minor collections as a shadow does."""

    def move_out_of_nursery(self, text):
        # type: (Any, Any) -> Any
        if not self.is_in_nursery(text):
            if self.is_young_object(text) and not self.header(text).tid & GCFLAG_VISITED_RMY:
                self.header(text).tid |= GCFLAG_VISITED_RMY
                self.size_objects_made_old += r_uint(size_of(self, text))
            return text
        shadow = self._find_shadow(text)
        # On the shadow, and not on the string, the flag does not stop the move, which erases it.
        if not self.header(shadow).tid & GCFLAG_SHADOW_INITIALIZED:
            self.header(shadow).tid |= GCFLAG_SHADOW_INITIALIZED
            llmemory.raw_memcopy(text, shadow, self.get_size(text))
        return shadow


class PinNothingWithAShadow(object):
    """A string is pinned while libc reads it. If it outlives a minor collection that way, the later
    move erases the mark of its shadow, and the sweep frees it. A refusal only costs a copy.

    PyPy has mended it in 2c891735f94 and 96a224bd967."""

    def pin(self, address):
        # type: (Any, Any) -> bool
        has_shadow = self.header(address).tid & GCFLAG_HAS_SHADOW
        return not has_shadow and IncrementalMiniMarkGC.pin(self, address)


@backport("d47faa220ea")
def count_unswept_objects():
    # type: () -> None
    """A sweep counts the survivors up from 0. Until it ends, the heap would seem far too small to
    `collectgarbage("count")` and to the limits."""
    begin_sweep = original(ArenaCollection, "mass_free_prepare")
    sweep_page = original(ArenaCollection, "walk_page")

    @replaces(ArenaCollection)
    def mass_free_prepare(arenas):
        # type: (Any) -> None
        used = arenas.total_memory_used
        begin_sweep(arenas)
        arenas.total_memory_used = used

    @replaces(ArenaCollection)
    def walk_page(arenas, page, block_size, frees):
        # type: (Any, Any, int, Any) -> int
        used, free_blocks = arenas.total_memory_used, page.nfree
        survivors = sweep_page(arenas, page, block_size, frees)
        arenas.total_memory_used = used - r_uint((page.nfree - free_blocks) * block_size)
        return survivors
