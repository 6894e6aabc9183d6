"""Objects that the collector neither marks nor sweeps. They stay where they are.

- An immortal *leaf* looks like an object that was built at translation time, and is always marked.
  It refers only to other immortals. RPython's barrier makes it a root if a pointer is stored in it.
- Any other immortal is a root, and is marked in each cycle.
- A page with only immortals on it is *retired*: taken off the lists that are swept.
"""
from typing import Any

from rpython.memory.gc import incminimark
from rpython.memory.gc.incminimark import (
    GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, STATE_SCANNING, IncrementalMiniMarkGC)
from rpython.memory.gc.minimarkpage import PAGE_NULL, PAGE_PTR
from rpython.rlib.objectmodel import specialize
from rpython.rlib.rarithmetic import LONG_BIT, r_uint
from rpython.rtyper.lltypesystem import llmemory

from interpreter.memory.ledger import ledger
from toolchain.changes import IS_RPYTHON_0_2_1, new

IMMORTAL = incminimark._GCFLAG_FIRST_UNUSED
LEAF = IMMORTAL | GCFLAG_VISITED | GCFLAG_NO_HEAP_PTRS
WORD = LONG_BIT // 8
# The free blocks of a retired page are lost, so it must be at least this full.
MIN_PERCENT_IN_USE = 25


def _is_leaf(gc, address):
    # type: (Any, Any) -> bool
    return not gc.is_in_nursery(address) and gc.header(address).tid & LEAF == LEAF


def target_of(gc, reference):
    # type: (Any, Any) -> Any
    return (reference + gc.weakpointer_offset(gc.get_type_id(reference))).address[0]


def keep_if_to_leaf(gc, reference, ignored):
    # type: (Any, Any, None) -> None
    if gc.is_forwarded(reference):
        reference = gc.get_forwarding_address(reference)
        if _is_leaf(gc, target_of(gc, reference)):
            gc.old_objects_with_weakrefs.append(reference)


class KeepWeakReferencesToLeaves(object):
    """RPython would forget them, but a leaf can become mortal again."""
    keep_if_to_leaf = new(keep_if_to_leaf)

    def invalidate_young_weakrefs(self):
        # type: (Any) -> None
        if self.has_immortals:
            self.young_objects_with_weakrefs.foreach(self.keep_if_to_leaf, None)
        IncrementalMiniMarkGC.invalidate_young_weakrefs(self)

    def invalidate_old_weakrefs(self):
        # type: (Any) -> None
        spared = self.AddressStack()
        if self.has_immortals:
            references = self.old_objects_with_weakrefs
            self.old_objects_with_weakrefs = self.AddressStack()
            while references.non_empty():
                reference = references.pop()
                if not _is_leaf(self, target_of(self, reference)):
                    self.old_objects_with_weakrefs.append(reference)
                elif self.header(reference).tid & GCFLAG_VISITED:
                    spared.append(reference)
            references.delete()
        IncrementalMiniMarkGC.invalidate_old_weakrefs(self)
        while spared.non_empty():
            self.old_objects_with_weakrefs.append(spared.pop())
        spared.delete()


def size_of(gc, address):
    # type: (Any, Any) -> int
    return llmemory.raw_malloc_usage(gc.gcheaderbuilder.size_gc_header + gc.get_size(address))


# Making immortals: `begin`, `add_leaf` for each, and `unmark_roots`, without any allocation.

def mark_root(gc, address, ignored):
    # type: (Any, Any, None) -> None
    gc.header(address).tid |= GCFLAG_VISITED


def begin(gc):
    # type: (Any) -> None
    """Afterwards nothing will move, and only what is a root or an immortal already is marked."""
    gc.gc_step_until(STATE_SCANNING)
    gc._minor_collection()
    gc.prebuilt_root_objects.foreach(gc.mark_root, None)
    gc.has_immortals = True


def announce_leaf(gc, address):
    # type: (Any, Any) -> bool
    """False if it is a root or an immortal already."""
    if gc.header(address).tid & LEAF:
        return False
    gc.header(address).tid |= LEAF
    return True


def _add_root(gc, address):
    # type: (Any, Any) -> None
    header = gc.header(address)
    header.tid = header.tid & ~GCFLAG_NO_HEAP_PTRS | IMMORTAL
    gc.prebuilt_root_objects.append(address)


def follow_from_leaf(gc, pointer, leaf):
    # type: (Any, Any, Any) -> None
    """The arrays and the text of a leaf are leaves too."""
    address = pointer.address[0]
    if gc.is_in_nursery(address):
        # It is pinned, and will move later.
        if gc.header(leaf).tid & GCFLAG_NO_HEAP_PTRS:
            _add_root(gc, leaf)
    elif gc.is_varsize(gc.get_type_id(address)):
        if announce_leaf(gc, address):
            gc.new_leaves.append(address)
    elif not gc.header(address).tid & LEAF:
        _add_root(gc, address)


def add_leaf(gc, address):
    # type: (Any, Any) -> None
    announce_leaf(gc, address)
    if _is_leaf(gc, address):
        gc.new_leaves.append(address)
    while gc.new_leaves.non_empty():
        leaf = gc.new_leaves.pop()
        if IS_RPYTHON_0_2_1:
            gc.trace(leaf, gc.follow_from_leaf, leaf)
        else:
            gc.trace(leaf, gc.make_callback("follow_from_leaf"), gc, leaf)


def unmark_roots(gc):
    # type: (Any) -> None
    """Before a cycle, since a leaf that has become a root is still marked."""
    if gc.has_immortals:
        gc.prebuilt_root_objects.foreach(gc._reset_gcflag_visited, None)


# Pages

@specialize.arg(3)
def count_while(gc, page, block_size, goes_on):
    # type: (Any, Any, int, Any) -> int
    """The objects on a page, or 0 if `goes_on` is false for one. Free blocks are in order."""
    block = llmemory.cast_ptr_to_adr(page) + gc.ac.hdrsize
    free_block, free_count, count = page.freeblock, page.nfree, 0
    while block != free_block or free_count > 0:
        if block == free_block:
            free_block = block.address[0]
            free_count -= 1
        elif goes_on(gc, block + gc.gcheaderbuilder.size_gc_header):
            count += 1
        else:
            return 0
        block += block_size
    return count


def _is_immortal(gc, address):
    # type: (Any, Any) -> bool
    return gc.header(address).tid & IMMORTAL != 0


def _retire_from(gc, page, block_size):
    # type: (Any, Any, int) -> Any
    """Returns what is left of a list of pages."""
    first = last = PAGE_NULL
    while page != PAGE_NULL:
        following = page.nextpage
        used = block_size * count_while(gc, page, block_size, _is_immortal)
        if 100 * used >= MIN_PERCENT_IN_USE * gc.ac.page_size:
            gc.retired_pages.append(llmemory.cast_ptr_to_adr(page))
            gc.retired_pages.append(llmemory.cast_int_to_adr(block_size))
            gc.ac.total_memory_used -= r_uint(used)
            ledger().retired_bytes += used
        else:
            if last == PAGE_NULL:
                first = page
            else:
                last.nextpage = page
            last = page
        page = following
    if last != PAGE_NULL:
        last.nextpage = PAGE_NULL
    return first


def retire_pages(gc):
    # type: (Any) -> bool
    """After a sweep. False if there was nothing to do."""
    if not gc.has_swept_immortals:
        return False
    gc.has_swept_immortals = False
    arenas = gc.ac
    size_class = gc.small_request_threshold // WORD
    while size_class > 0:
        arenas.page_for_size[size_class] = _retire_from(
            gc, arenas.page_for_size[size_class], size_class * WORD)
        arenas.full_page_for_size[size_class] = _retire_from(
            gc, arenas.full_page_for_size[size_class], size_class * WORD)
        size_class -= 1
    return True


# Undoing it all

def make_mortal(gc, address, ignored=None):
    # type: (Any, Any, None) -> None
    if _is_immortal(gc, address):
        gc.header(address).tid &= ~LEAF


def _make_mortal_and_go_on(gc, address):
    # type: (Any, Any) -> bool
    gc.make_mortal(address, None)
    return True


def _release_pages(gc, page, block_size):
    # type: (Any, Any, int) -> None
    while page != PAGE_NULL:
        count_while(gc, page, block_size, _make_mortal_and_go_on)
        page = page.nextpage


def release_all(gc):
    # type: (Any) -> None
    gc.gc_step_until(STATE_SCANNING)
    gc._minor_collection()
    roots, kept = gc.prebuilt_root_objects, gc.AddressStack()
    while roots.non_empty():
        address = roots.pop()
        if not _is_immortal(gc, address):
            kept.append(address)
    while kept.non_empty():
        roots.append(kept.pop())
    kept.delete()
    arenas = gc.ac
    while gc.retired_objects.non_empty():
        address = gc.retired_objects.pop()
        gc.old_rawmalloced_objects.append(address)
        gc.rawmalloced_total_size += r_uint(size_of(gc, address))
        ledger().retired_bytes -= size_of(gc, address)
    while gc.retired_pages.non_empty():
        size_class = llmemory.cast_adr_to_int(gc.retired_pages.pop()) // WORD
        page = llmemory.cast_adr_to_ptr(gc.retired_pages.pop(), PAGE_PTR)
        # The next sweep finds out whether it is full.
        page.nextpage = arenas.full_page_for_size[size_class]
        arenas.full_page_for_size[size_class] = page
    arenas.total_memory_used += r_uint(ledger().retired_bytes)
    ledger().retired_bytes = 0
    gc.old_rawmalloced_objects.foreach(gc.make_mortal, None)
    size_class = gc.small_request_threshold // WORD
    while size_class > 0:
        _release_pages(gc, arenas.page_for_size[size_class], size_class * WORD)
        _release_pages(gc, arenas.full_page_for_size[size_class], size_class * WORD)
        size_class -= 1
    gc.has_immortals = False


class SpareImmortals(object):
    """The sweep does not write to them, so a forked process does not copy their pages."""
    follow_from_leaf = new(follow_from_leaf)
    mark_root = new(mark_root)
    make_mortal = new(make_mortal)

    def setup(self):
        # type: (Any) -> None
        self.new_leaves = self.AddressStack()
        self.retired_pages = self.AddressStack()
        self.retired_objects = self.AddressStack()
        self.has_immortals = self.has_swept_immortals = False
        IncrementalMiniMarkGC.setup(self)

    def _free_if_unvisited(self, header):
        # type: (Any, Any) -> bool
        if self.header(header + self.gcheaderbuilder.size_gc_header).tid & IMMORTAL:
            self.has_swept_immortals = True
            return False
        return IncrementalMiniMarkGC._free_if_unvisited(self, header)

    def free_rawmalloced_object_if_unvisited(self, address, flag):
        # type: (Any, Any, int) -> None
        if self.header(address).tid & IMMORTAL:
            self.retired_objects.append(address)
            self.rawmalloced_total_size -= r_uint(size_of(self, address))
            ledger().retired_bytes += size_of(self, address)
        else:
            IncrementalMiniMarkGC.free_rawmalloced_object_if_unvisited(self, address, flag)
