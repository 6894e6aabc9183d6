"""Operations on the whole of a table: clone, swap, clear."""
from rpython.rlib import jit

from interpreter.objects.slots import read_slot
from interpreter.objects.tables import table_growth, weakness
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import (
    HAS_MODE, KIND_MASK, OBJECTS, PARTS_MASK, SHARED, STORAGE_MASK)

# A table with more array items and hash entries than this is copied lazily.
MAX_EAGER_COPY = 32
_CONTENT_FLAGS = PARTS_MASK | SHARED


def is_large(w_table):
    # type: (W_Table) -> bool
    entries = 0 if w_table.hash_part is None else w_table.hash_part.capacity()
    return w_table.capacity(w_table.flags & KIND_MASK) + entries > MAX_EAGER_COPY


@jit.dont_look_inside
def clone(w_source):
    # type: (W_Table) -> W_Table
    """A mutable table with the same pairs and metatable."""
    w_copy = W_Table(w_source.shape.tree.empty)
    copy_into(w_copy, w_source)
    return w_copy


def copy_into(w_copy, w_source):
    # type: (W_Table, W_Table) -> None
    """For a new, empty `w_copy`."""
    if w_source.shape.namespace is None:
        w_copy.copy_record_from(w_source)
        _copy_parts(w_copy, w_source)
    elif is_large(w_source):
        # A record could spill into the hash part, and so force the copy.
        table_growth.make_namespace(w_copy)
        _copy_bindings(w_copy, w_source)
        _copy_parts(w_copy, w_source)
    else:
        _copy_parts(w_copy, w_source)
        _copy_bindings(w_copy, w_source)
    w_copy.w_metatable = w_source.w_metatable


def _copy_parts(w_copy, w_source):
    # type: (W_Table, W_Table) -> None
    w_copy.flags = w_source.flags & PARTS_MASK
    w_copy.size = w_source.size
    w_copy.storage = w_source.storage
    w_copy.hash_part = w_source.hash_part
    if is_large(w_source):
        w_source.flags |= SHARED
        w_copy.flags |= SHARED
    else:
        table_growth.unshare(w_copy)


def _copy_bindings(w_copy, w_source):
    # type: (W_Table, W_Table) -> None
    shape = w_source.shape
    for slot in range(shape.key_count()):
        w_copy.set_string(shape.key_at(slot), read_slot(w_source.load_slot(slot)), True)


@jit.dont_look_inside
def swap(w_left, w_right):
    # type: (W_Table, W_Table) -> None
    w_left.check_writable()
    w_right.check_writable()
    for w_table in [w_left, w_right]:
        if w_table.shape.namespace is not None:
            w_table.begin_write()
            table_growth.make_dictionary(w_table)
    w_spare = W_Table(w_left.shape)
    _move_contents(w_left, w_spare)
    _move_contents(w_right, w_left)
    _move_contents(w_spare, w_right)


def _move_contents(w_source, w_target):
    # type: (W_Table, W_Table) -> None
    w_target.shape = w_source.shape
    w_target.w_slot0 = w_source.w_slot0
    w_target.w_slot1 = w_source.w_slot1
    w_target.w_slot2 = w_source.w_slot2
    w_target.w_slot3 = w_source.w_slot3
    w_target.overflow = w_source.overflow
    w_target.flags = w_target.flags & ~_CONTENT_FLAGS | w_source.flags & _CONTENT_FLAGS
    w_target.size = w_source.size
    w_target.storage = w_source.storage
    w_target.hash_part = w_source.hash_part
    w_target.w_metatable = w_source.w_metatable
    if w_target.flags & HAS_MODE:
        weakness.note_mode(w_target)


@jit.dont_look_inside
def clear(w_table):
    # type: (W_Table) -> None
    """Keeps the room, and the metatable."""
    w_table.begin_write()
    if w_table.flags & STORAGE_MASK == OBJECTS:
        for index in range(w_table.size):
            w_table.put_hole(OBJECTS, index)
    w_table.note_reached(w_table.size)
    w_table.size = 0
    for slot in range(w_table.shape.key_count()):
        w_table.clear_slot(slot)
    part = w_table.hash_part
    if part is not None:
        for entry in range(part.used):
            part.remove_at(entry)
