"""Asks the processor for memory that the collector is about to need, and would wait for."""
from typing import Any

from rpython.memory.gc.incminimark import IncrementalMiniMarkGC
from rpython.memory.gc.minimarkpage import ArenaCollection
from rpython.rlib.objectmodel import always_inline
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from toolchain.changes import change, original, replaces

BYTES_AHEAD = 384

prefetch = rffi.llexternal(
    "__builtin_prefetch", [llmemory.Address], lltype.Void, sandboxsafe=True, _nowrapper=True)
_enqueue = always_inline(original(IncrementalMiniMarkGC, "_collect_obj"))


class PrefetchBeforeUse(object):
    """Objects that wait to be marked."""

    @always_inline
    def _collect_obj(self, address, unused):
        # type: (Any, Any, Any) -> None
        prefetch(address - self.gcheaderbuilder.size_gc_header)
        _enqueue(self, address, unused)


@change
def prefetch_free_blocks():
    # type: () -> None
    """The room into which the next survivors will be moved."""
    allocate = always_inline(original(ArenaCollection, "malloc"))

    @replaces(ArenaCollection)
    def malloc(arenas, size):
        # type: (Any, Any) -> Any
        block = allocate(arenas, size)
        prefetch(block + BYTES_AHEAD)
        return block
