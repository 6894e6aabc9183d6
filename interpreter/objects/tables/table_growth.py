"""The slow paths of writing: making room in each part of a table.

Callers have passed the table's `begin_write`. Pairs change their positions only when a key is
added, so removing and overwriting never disturb a traversal.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects.slots import W_Binding, read_slot
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables import optional_fields, rehashing, weakness
from interpreter.objects.tables.hash_part import INT_KEY, HashPart, capacity_for
from interpreter.objects.tables.shapes import ABSENT, MAX_NAMESPACE_KEYS, MODE
from interpreter.objects.tables.table_array import FIRST_CAPACITY, kind_to_hold, power_of_two_for
from interpreter.objects.tables.table_fields import INLINE_SLOTS
from interpreter.objects.tables.table_flags import (
    HASHED_INTS, HOLES, KIND_MASK, RESERVED_MASK, SHARED, SPAN_MASK, SPAN_OF_TWO)
from interpreter.objects.values import W_Root, known_length

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table


@jit.dont_look_inside
def unshare(w_table):
    # type: (W_Table) -> None
    kind = w_table.flags & KIND_MASK
    w_table.convert_array(kind, w_table.capacity(kind))
    if w_table.hash_part is not None:
        w_table.hash_part = w_table.hash_part.copy()
    w_table.flags &= ~SHARED


# Integer keys

@jit.dont_look_inside
def set_outside_items(w_table, key, w_value):
    # type: (W_Table, int, W_Root) -> None
    """For an integer key that is not within 1 .. size."""
    is_list = not w_table.flags & (HOLES | HASHED_INTS | RESERVED_MASK)
    if is_list and key > w_table.size + 1 and w_value is not None:
        rehashing.before_first_gap(w_table)
    if is_list and key == w_table.size + 1 or 0 < key <= w_table.span():
        if key > w_table.capacity(w_table.flags & KIND_MASK):
            _grow(w_table, key, w_value, is_list)
        if w_value is not None:
            w_table.put_past_end(key - 1, w_value)
    elif w_table.hash_part is None or not w_table.hash_part.replace(key, INT_KEY, w_value):
        rehashing.add_int(w_table, key, w_value)


def _grow(w_table, key, w_value, is_list):
    # type: (W_Table, int, W_Root, bool) -> None
    """What a rehash comes to when it moves no key."""
    kind = w_table.flags & KIND_MASK
    span = power_of_two_for(key)
    is_short = is_list and span == 2
    w_table.convert_array(kind if w_value is None else kind_to_hold(kind, w_value),
                          FIRST_CAPACITY if is_short else span)
    w_table.flags = w_table.flags & ~SPAN_MASK | (SPAN_OF_TWO if is_short else 0)


def store_items(w_table, offset, items, is_last):
    # type: (W_Table, int, List[W_Root], bool) -> None
    """A batch of a constructor. In the end the span is the number of items, holes or not."""
    if offset == 0 and w_table.size == 0 and not w_table.flags & HASHED_INTS:
        w_table.set_list(items, known_length(items))
    else:
        _store_more_items(w_table, offset, items, is_last)


@jit.dont_look_inside
def _store_more_items(w_table, offset, items, is_last):
    # type: (W_Table, int, List[W_Root], bool) -> None
    w_table.begin_write()
    end = offset + len(items)
    if is_last or w_table.flags & SPAN_MASK or end > w_table.span():
        rehashing.set_span(w_table, end if is_last else 2 * end)
    for i in range(len(items)):
        w_table.put_within_capacity(offset + i, items[i])


# The hash part

def _with_room(part, extra):
    # type: (HashPart, int) -> HashPart
    if part is None:
        return HashPart(capacity_for(extra))
    return part.resized(capacity_for(part.count() + extra))


@jit.dont_look_inside
def set_hashed(w_table, key_hash, w_key, w_value):
    # type: (W_Table, int, W_Root, W_Root) -> None
    part = w_table.hash_part
    if part is not None and part.replace(key_hash, w_key, w_value) or w_value is None:
        return
    if w_table.flags & (KIND_MASK | HASHED_INTS):
        rehashing.before_new_key(w_table)
        part = w_table.hash_part
    if part is None or part.is_full():
        w_table.hash_part = _with_room(part, 1)
    w_table.hash_part.insert(key_hash, w_key, w_value)
    if isinstance(w_key, W_String) and key_hash == MODE.hash() and w_key.equals(MODE):
        weakness.note_mode(w_table)


# The fields

def add_field(w_table, w_key, slot, w_value, computed):
    # type: (W_Table, W_String, int, W_Root, bool) -> None
    """`slot` is that of a gap, or ABSENT. The value may be nil, except in a namespace."""
    if w_table.shape.is_sparse:
        if slot != ABSENT and optional_fields.fill(w_table, slot, w_value):
            return
        if w_value is not None:  # storing nil never disturbs a traversal
            optional_fields.leave(w_table)
    elif computed and optional_fields.enter(w_table, w_key, w_value):
        return
    shape = w_table.shape
    if shape.namespace is None:
        extended = shape.extended(w_key, computed)
        if extended is not None:
            w_table.add_record_slot(extended, w_value)
        if extended is not None or w_value is None:
            return
    elif shape.key_count() < MAX_NAMESPACE_KEYS and not w_key.equals(MODE):
        _add_binding(w_table, w_key, w_value)
        return
    make_dictionary(w_table)
    set_hashed(w_table, w_key.hash(), w_key, w_value)


def _add_binding(w_table, w_key, w_value):
    # type: (W_Table, W_String, W_Root) -> None
    if w_table.flags & (KIND_MASK | HASHED_INTS):
        rehashing.before_new_key(w_table)
    shape = w_table.shape
    slot = shape.key_count()
    used = slot - INLINE_SLOTS
    if used >= 0 and (w_table.overflow is None or used == len(w_table.overflow)):
        w_table.grow_overflow(used, 2 * slot)
    w_table.store_slot(slot, W_Binding(w_value))
    shape.index.add(intern(w_key.text()))
    shape.namespace.end_absence(w_key)


@jit.dont_look_inside
def make_namespace(w_table):
    # type: (W_Table) -> None
    """For a record. No pair changes its position."""
    shape = w_table.shape.as_namespace(w_table)
    bindings = [W_Binding(read_slot(w_table.load_slot(slot))) for slot in range(shape.key_count())]
    for slot in range(len(bindings)):
        w_table.store_slot(slot, bindings[slot])
    w_table.shape = shape


@jit.dont_look_inside
def make_dictionary(w_table):
    # type: (W_Table) -> None
    shape = w_table.shape
    part = _with_room(w_table.hash_part, shape.key_count())
    for slot in range(shape.key_count()):
        w_value = read_slot(w_table.load_slot(slot))
        if w_value is not None:
            part.insert(shape.key_at(slot).hash(), shape.key_at(slot), w_value)
    if shape.namespace is not None:
        shape.namespace.end_absences()
        for slot in range(shape.key_count()):
            w_table.binding_at(slot).retire()
    dictionary = shape.tree.dictionary
    w_table.reset_fields(dictionary.as_read_only() if shape.read_only else dictionary)
    w_table.hash_part = part
