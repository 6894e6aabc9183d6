"""Gives the system the pages that packing has emptied.

RPython frees only whole arenas, and sealed data stays in nearly all of them. To its arena, a
*returned* page is in use.
"""
from typing import Any

from rpython.memory.gc.minimarkpage import (
    ARENA_NULL, ARENA_PTR, PAGE_NULL, PAGE_PTR, ArenaCollection)
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from interpreter.process import native
from toolchain.changes import add, change, original, replaces


@change
def reuse_returned_pages():
    # type: () -> None
    """After those that are still resident, and before a new arena."""
    allocate = original(ArenaCollection, "allocate_new_page")
    add(ArenaCollection, "returned_pages", None)

    @replaces(ArenaCollection)
    def allocate_new_page(arenas, size_class):
        # type: (Any, int) -> Any
        if (arenas.returned_pages is None or not arenas.returned_pages.non_empty() or
                arenas.current_arena != ARENA_NULL or arenas._pick_next_arena()):
            return allocate(arenas, size_class)
        page = _take_returned(arenas)
        page.nfree = 0
        page.freeblock = llmemory.cast_ptr_to_adr(page) + arenas.hdrsize
        page.nextpage = PAGE_NULL
        arenas.page_for_size[size_class] = page
        return page


def _take_returned(arenas):
    # type: (Any) -> Any
    page = llmemory.cast_adr_to_ptr(arenas.returned_pages.pop(), PAGE_PTR)
    page.arena = llmemory.cast_adr_to_ptr(arenas.returned_pages.pop(), ARENA_PTR)
    return page


def return_all(gc):
    # type: (Any) -> None
    """Between cycles."""
    arenas = gc.ac
    if arenas.returned_pages is None:
        arenas.returned_pages = gc.AddressStack()
    count = 0
    while count < arenas.max_pages_per_arena:
        arena = arenas.arenas_lists[count]
        while arena != ARENA_NULL:
            while arena.nfreepages > 0:
                page = arena.freepages
                arena.freepages = page.address[0]
                arena.nfreepages -= 1
                arenas.returned_pages.append(llmemory.cast_ptr_to_adr(arena))
                arenas.returned_pages.append(page)
                native.return_pages(rffi.cast(lltype.Signed, page), arenas.page_size)
            arena = arena.nextarena
        count += 1
    arenas._rehash_arenas_lists()
    native.trim_malloc()


def take_back(gc):
    # type: (Any) -> None
    """So that whole arenas can be freed again."""
    while gc.ac.returned_pages is not None and gc.ac.returned_pages.non_empty():
        gc.ac.free_page(_take_returned(gc.ac))
