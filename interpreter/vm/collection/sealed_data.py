"""Keeps what a runtime has sealed alive, and takes it out of the collector's sight in batches."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap
from interpreter.objects.functions import W_Function
from interpreter.objects.immutable import immutability
from interpreter.objects.slots import W_Binding
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import KIND_MASK, OBJECTS
from interpreter.objects.values import W_Root, W_Values
from interpreter.vm.runtime import Runtime, RuntimeState

# Less than this costs a cycle no noticeable time.
MIN_BATCH_BYTES = 1 << 20
BYTES_PER_TABLE = 100
BYTES_PER_PAIR = 16
# A batch that is this large a share of the heap pays for a cycle, which retires its pages.
HEAP_PER_BATCH = 16


class _Sealed(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.recent = []  # type: List[W_Root]
        self.recent_bytes = 0
        self.batches = []  # type: List[W_Values]


# Those that have batches.
_owners = []  # type: List[_Sealed]


@jit.dont_look_inside
def seal(runtime, w_value):
    # type: (Runtime, W_Root) -> None
    sealed = runtime.state(_Sealed)
    start = len(sealed.recent)
    immutability.seal(w_value, sealed.recent)
    for index in range(start, len(sealed.recent)):
        w_table = sealed.recent[index]
        if isinstance(w_table, W_Table):
            sealed.recent_bytes += _prepare(w_table)
    if sealed.recent_bytes >= MIN_BATCH_BYTES and we_are_translated():
        batch, size = W_Values(sealed.recent[:]), sealed.recent_bytes
        if not sealed.batches:
            _owners.append(sealed)
        sealed.batches.append(batch)
        sealed.recent, sealed.recent_bytes = [], 0
        _make_immortal(batch)
        if size * HEAP_PER_BATCH >= heap.collectable_bytes():
            heap.collect()


def release(runtime):
    # type: (Runtime) -> None
    """For a closed runtime. Others may have its strings too, so theirs are made immortal anew."""
    for sealed in _owners:
        if sealed.runtime is runtime:
            _release(sealed)
            break


def _release(sealed):
    # type: (_Sealed) -> None
    _owners.remove(sealed)
    del sealed.batches[:]
    heap.release_immortals()
    for owner in _owners:
        for batch in owner.batches:
            _make_immortal(batch)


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


def _prepare(w_table):
    # type: (W_Table) -> int
    """Fills the caches that a forked process would write to, and estimates the table's size."""
    w_table.address()
    size = BYTES_PER_TABLE + BYTES_PER_PAIR * _stored_count(w_table)
    for index in range(_stored_count(w_table)):
        w_stored = _stored(w_table, index)
        if isinstance(w_stored, W_String):
            w_stored.hash()
    return size


def _make_immortal(batch):
    # type: (W_Values) -> None
    """What can change, or leads into the rest of the heap, is left to become a root."""
    heap.begin_immortals()
    heap.add_immortal(batch)
    for w_table in batch.items:
        if isinstance(w_table, W_Table) and not w_table.is_weak():
            heap.add_immortal(w_table)
            if w_table.hash_part is not None:
                heap.add_immortal(w_table.hash_part)
            for index in range(_stored_count(w_table)):
                w_stored = _stored(w_table, index)
                if not (w_stored is None or isinstance(w_stored, W_Table) or
                        isinstance(w_stored, W_Function) or isinstance(w_stored, W_Binding)):
                    heap.add_immortal(w_stored)
    heap.finish_immortals()
