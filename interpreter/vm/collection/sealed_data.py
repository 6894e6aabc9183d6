"""Keeps what a runtime has sealed alive. In batches, it is packed and made immortal."""
from typing import List

from rpython.rlib import jit, rgc
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.annlowlevel import llstr

from interpreter.memory import heap
from interpreter.objects.functions import W_Function
from interpreter.objects.immutable import immutability
from interpreter.objects.immutable.graph_walk import GraphWalk
from interpreter.objects.immutable.packing import Packer
from interpreter.objects.slots import W_Binding
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import KIND_MASK, OBJECTS, SHARED
from interpreter.objects.values import W_Root, W_Values
from interpreter.vm.runtime import Runtime, RuntimeState

# Less than this costs a cycle no noticeable time.
MIN_BATCH_BYTES = 1 << 20
BYTES_PER_TABLE = 100
BYTES_PER_PAIR = 16
BYTES_PER_ITEM = 8
# A string that has its hash may have been counted before, so only this much of it counts.
MAX_RECOUNTED_LENGTH = 256
# A batch that is this large a share of the heap pays for a cycle, which retires its pages.
HEAP_PER_BATCH = 16
# From this size on, it also pays for giving the system what packing has freed.
MIN_RETURNING_BYTES = 16 << 20


class _Sealed(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.packer = None  # type: Packer
        # Each holds the values from which all of a batch is reached.
        self.batches = []  # type: List[W_Values]
        self.begin_batch()

    def begin_batch(self):
        # type: () -> None
        self.roots = []  # type: List[W_Root]
        self.tables = []  # type: List[W_Table]
        self.byte_count = 0
        self.string_count = 0

    def add(self, tables):
        # type: (List[W_Table]) -> None
        for w_table in tables:
            self._prepare(w_table)
        if len(tables) > len(self.tables):
            tables, self.tables = self.tables, tables
        self.tables.extend(tables)

    def _prepare(self, w_table):
        # type: (W_Table) -> None
        """Fills the caches that a forked process would write to, and estimates the size."""
        w_table.address()
        self.byte_count += BYTES_PER_TABLE + BYTES_PER_PAIR * _stored_count(w_table)
        if not w_table.flags & SHARED:
            self.byte_count += BYTES_PER_ITEM * w_table.capacity(w_table.flags & KIND_MASK)
        for index in range(_stored_count(w_table)):
            w_stored = _stored(w_table, index)
            if isinstance(w_stored, W_String):
                self._prepare_string(w_stored)

    def _prepare_string(self, w_string):
        # type: (W_String) -> None
        length = w_string.length()
        self.byte_count += min(length, MAX_RECOUNTED_LENGTH) if w_string.cached_hash else length
        self.string_count += 1
        w_string.hash()
        if we_are_translated():
            rgc.ll_write_final_null_char(llstr(w_string.text()))

    def end_batch(self):
        # type: () -> None
        batch, tables, string_count = W_Values(self.roots[:]), self.tables, self.string_count
        if self.packer is None:
            self.packer = Packer()
        if self not in _owners:
            _owners.append(self)
        self.batches.append(batch)
        self.begin_batch()
        try:
            self.packer.pack(tables, string_count)
        finally:
            _make_immortal(tables, [batch])


# Those that have batches.
_owners = []  # type: List[_Sealed]


@jit.dont_look_inside
def seal(runtime, w_value):
    # type: (Runtime, W_Root) -> None
    sealed = runtime.state(_Sealed)
    tables = immutability.seal(w_value, sealed.roots)
    try:
        sealed.add(tables)
        size = sealed.byte_count
        if size >= MIN_BATCH_BYTES:
            sealed.end_batch()
            if size * HEAP_PER_BATCH >= heap.collectable_bytes():
                heap.collect()
                if size >= MIN_RETURNING_BYTES:
                    heap.return_free_pages()
    except MemoryError:
        pass  # It is all sealed, and only costs more than it might.


class _WholeWalk(GraphWalk):
    def enters(self, w_table):
        # type: (W_Table) -> bool
        return True

    def meet(self, w_value):
        # type: (W_Root) -> None
        pass

    def check_interrupt(self):
        # type: () -> None
        pass


def release(runtime):
    # type: (Runtime) -> None
    """For a closed runtime. Others may have its strings too, so theirs are made immortal anew."""
    for sealed in _owners:
        if sealed.runtime is runtime:
            _owners.remove(sealed)
            del sealed.batches[:]
            heap.release_immortals()
            try:
                _restore_immortals()
            except MemoryError:
                pass  # Their batches keep them alive all the same.
            break


def _restore_immortals():
    # type: () -> None
    batches = []  # type: List[W_Values]
    roots = []  # type: List[W_Root]
    for owner in _owners:
        for batch in owner.batches:
            batches.append(batch)
            roots.extend(batch.items)
    if batches:
        _make_immortal(_WholeWalk().run_from_all(roots[:]), batches)


def _stored_count(w_table):
    # type: (W_Table) -> int
    count = w_table.shape.key_count()
    if w_table.flags & KIND_MASK == OBJECTS:
        count += w_table.size
    return count if w_table.hash_part is None else count + 2 * w_table.hash_part.used


def _stored(w_table, index):
    # type: (W_Table, int) -> W_Root
    """All that the table points to in its fields, items and pairs, with no box opened."""
    if index < w_table.shape.key_count():
        return w_table.load_slot(index)
    index -= w_table.shape.key_count()
    if w_table.flags & KIND_MASK == OBJECTS:
        if index < w_table.size:
            return w_table.item(OBJECTS, index)
        index -= w_table.size
    return w_table.hash_part.pairs[index]


def _make_immortal(tables, batches):
    # type: (List[W_Table], List[W_Values]) -> None
    """What can change, or leads into the rest of the heap, is left to become a root."""
    if not we_are_translated():
        return
    heap.begin_immortals()
    for w_table in tables:
        heap.announce_immortal(w_table)
    for w_table in tables:
        for index in range(_stored_count(w_table)):
            w_stored = _stored(w_table, index)
            if not (w_stored is None or isinstance(w_stored, W_Table) or
                    isinstance(w_stored, W_Function) or isinstance(w_stored, W_Binding)):
                heap.add_immortal(w_stored)
        if w_table.hash_part is not None:
            heap.add_immortal(w_table.hash_part)
        heap.add_immortal(w_table)
    for batch in batches:
        heap.add_immortal(batch)
    heap.finish_immortals()
