"""Operations on the whole of a table: clone, swap, clear."""
from rpython.rlib import jit

from interpreter.objects import table_growth
from interpreter.objects.slots import read_slot
from interpreter.objects.table import W_Table
from interpreter.objects.table_flags import HASHED_INTS, KIND_MASK, MODE_MASK, OBJECTS, SHARED, WEAK

# A table with more array items and hash places than this is copied lazily.
MAX_EAGER_COPY = 32


@jit.dont_look_inside
def clone(w_source):
    # type: (W_Table) -> W_Table
    """A mutable table with the same pairs and metatable."""
    w_copy = W_Table(w_source.shape.tree.empty)
    w_copy.w_metatable = w_source.w_metatable
    w_copy.flags = w_source.flags & (KIND_MASK | HASHED_INTS | WEAK)
    w_copy.size = w_source.size
    w_copy.storage = w_source.storage
    w_copy.hash_part = part = w_source.hash_part
    places = 0 if part is None else part.capacity()
    if w_source.capacity(w_source.flags & KIND_MASK) + places > MAX_EAGER_COPY:
        w_source.flags |= SHARED
        w_copy.flags |= SHARED
    else:
        table_growth.unshare(w_copy)
    shape = w_source.shape
    if shape.namespace is None:
        w_copy.copy_record_from(w_source)
    else:
        for slot in range(shape.key_count()):
            w_copy.set_string(shape.key_at(slot), read_slot(w_source.load_slot(slot)), True)
    return w_copy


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
    w_target.flags = w_target.flags & ~MODE_MASK | w_source.flags & MODE_MASK
    w_target.size = w_source.size
    w_target.storage = w_source.storage
    w_target.hash_part = w_source.hash_part
    w_target.w_metatable = w_source.w_metatable


@jit.dont_look_inside
def clear(w_table):
    # type: (W_Table) -> None
    """Keeps the room, and the metatable."""
    w_table.begin_write()
    if w_table.flags & KIND_MASK == OBJECTS:
        for index in range(w_table.size):
            w_table.put_item(OBJECTS, index, None)
    w_table.size = 0
    for slot in range(w_table.shape.key_count()):
        if w_table.shape.namespace is None:
            w_table.store_slot(slot, None)
        else:
            w_table.binding_at(slot).write(None)
    part = w_table.hash_part
    if part is not None:
        for place in range(part.capacity()):
            if part.stored_key(place) is not None:
                part.remove_at(place)
