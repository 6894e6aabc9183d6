"""The collector's half of `interpreter/memory/census.py`.

It walks the pages that can hold a string object, in steps, before the sweep frees anything.
"""
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, WORD, IncrementalMiniMarkGC, first_gcflag)
from rpython.memory.gc.minimarkpage import PAGE_NULL, PAGE_PTR
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import llmemory

from interpreter.memory.census import MARKED, PERMANENT, census
from interpreter.memory.ledger import ledger
from toolchain.collector.immortals import count_while, size_of
from toolchain.collector.usage import old_bytes

TYPE_AND_MARK = first_gcflag - 1 | GCFLAG_VISITED
# A census waits until it could free this share of the heap. A whole cycle reads all of the heap
# anyway, except for sealed data.
HEAP_PER_FREED = 32

assert (PERMANENT, MARKED) == (GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED)


class CountStringsBeforeSweeping(object):
    """Strings are not interned, so no reference says that two are equal. See `increments.sweep`."""
    # Pairs of a page and the sample of what to look for on it.
    census_pages = None
    census_header = 0

    def start_free_rawmalloc_objects(self):
        # type: (Any) -> None
        IncrementalMiniMarkGC.start_free_rawmalloc_objects(self)
        extra_bytes = ledger().retired_bytes if ledger().in_whole_cycle else old_bytes(self)
        if census.begin and census.begin(extra_bytes // HEAP_PER_FREED):
            self.census_pages = self.AddressStack()
            _add_pages(self, llmemory.cast_int_to_adr(census.flat_sample))
            _add_pages(self, llmemory.cast_int_to_adr(census.buffered_sample))

    def get_total_memory_used(self):
        # type: (Any) -> Any
        return IncrementalMiniMarkGC.get_total_memory_used(self) + r_uint(census.raw_bytes)


def _add_pages(gc, sample):
    # type: (Any, Any) -> None
    size = size_of(gc, sample)
    _add_list(gc, gc.ac.old_page_for_size[size // WORD], sample)
    _add_list(gc, gc.ac.old_full_page_for_size[size // WORD], sample)
    retired, gc.retired_pages = gc.retired_pages, gc.AddressStack()
    while retired.non_empty():
        block_size = retired.pop()
        page = retired.pop()
        gc.retired_pages.append(page)
        gc.retired_pages.append(block_size)
        if llmemory.cast_adr_to_int(block_size) == size:
            gc.census_pages.append(page)
            gc.census_pages.append(sample)
    retired.delete()


def _add_list(gc, page, sample):
    # type: (Any, Any, Any) -> None
    while page != PAGE_NULL:
        gc.census_pages.append(llmemory.cast_ptr_to_adr(page))
        gc.census_pages.append(sample)
        page = page.nextpage


def _count_if_wanted(gc, address):
    # type: (Any, Any) -> bool
    if gc.header(address).tid & TYPE_AND_MARK == gc.census_header:
        census.count(llmemory.cast_adr_to_int(address))
    return True


def go_on(gc, budget):
    # type: (Any, int) -> bool
    """Reads about so many bytes. True if no census is under way afterwards."""
    pages = gc.census_pages
    if pages is None:
        return True
    while pages.non_empty():
        if budget < 0:
            return False
        sample = pages.pop()
        page = llmemory.cast_adr_to_ptr(pages.pop(), PAGE_PTR)
        gc.census_header = gc.header(sample).tid & TYPE_AND_MARK | GCFLAG_VISITED
        count_while(gc, page, size_of(gc, sample), _count_if_wanted)
        budget -= gc.ac.page_size
    pages.delete()
    gc.census_pages = None
    census.finish()
    return True
