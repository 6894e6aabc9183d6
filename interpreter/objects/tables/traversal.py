"""The order of `next`: the array part, the fields, then the hash part.

A position names a pair.

    position = next_position(w_table, 0)
    while position != END:
        w_key, w_value = pair_at(w_table, position)
        position = next_position(w_table, position + 1)
"""
from typing import Tuple

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.errors import Fault
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.slots import AHEAD, SKIPPED, nil_prefix, read_slot
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.hash_part import FLOAT_KEY, INT_KEY
from interpreter.objects.tables.savings import savings
from interpreter.objects.tables.shapes import MAX_RECORD_KEYS
from interpreter.objects.tables.table import W_Table, float_hash, is_int_key
from interpreter.objects.tables.table_flags import (
    HOLES, KIND_MASK, OBJECTS, SEALED, SPAN_ROUNDED_UP, STORAGE_MASK, VALUE_KEYS)
from interpreter.objects.values import W_Root

END = -1
_ELSEWHERE = -2
FIELDS = 1 << 44
HASH_PART = 2 << 44
# Sealing may have cut off the room of items that were removed during the traversal.
_TRIMMED = SEALED | SPAN_ROUNDED_UP


def next_position(w_table, position):
    # type: (W_Table, int) -> int
    """The first pair at or after `position`."""
    if position < w_table.size:
        mode = w_table.mode()
        kind = mode & KIND_MASK
        if not mode & HOLES or not w_table.is_hole(kind, position):
            return position
        return _search(w_table, position)
    if position < HASH_PART:
        found = _next_in_record(w_table, position)
        return _search(w_table, position) if found == _ELSEWHERE else found
    return _next_in_hash_part(w_table, position)


@try_inline
def _next_in_hash_part(w_table, position):
    # type: (W_Table, int) -> int
    entry = -1 if w_table.hash_part is None else w_table.hash_part.next_entry(position - HASH_PART)
    return END if entry < 0 else HASH_PART + entry


@jit.dont_look_inside
def _next_in_record(w_table, position):
    # type: (W_Table, int) -> int
    """Past the array part. It makes no calls, so a trace saves little for it."""
    shape = w_table.shape
    if shape.namespace is not None:
        return _ELSEWHERE
    for slot in range(max(position - FIELDS, 0), shape.size):
        if _is_filled(w_table.load_slot(slot)):
            return FIELDS + slot
    return END if w_table.hash_part is None else _ELSEWHERE


@try_inline
def _is_filled(w_stored):
    # type: (W_Root) -> bool
    """By identity, since the value may be far from the cache."""
    return w_stored is not None and w_stored is not AHEAD and w_stored is not SKIPPED


def first_object_position(w_table):
    # type: (W_Table) -> int
    """The first pair, passing over an array part of unboxed numbers."""
    return next_position(w_table, 0 if w_table.flags & STORAGE_MASK == OBJECTS else FIELDS)


@jit.dont_look_inside
def _search(w_table, position):
    # type: (W_Table, int) -> int
    if position < w_table.size:
        start = position
        position = w_table.skip_holes(position)
        savings.earn(position - start)
        if position < w_table.size:
            return position
    if position < HASH_PART:
        if position <= FIELDS and w_table.shape.key_count() > MAX_RECORD_KEYS:
            position = FIELDS + _past_nil_bindings(w_table)
        for slot in range(max(position - FIELDS, 0), w_table.shape.key_count()):
            w_stored = w_table.load_slot(slot)
            if w_table.shape.namespace is not None:
                w_stored = w_table.binding_at(slot).w_stored
            if _is_filled(w_stored):
                return FIELDS + slot
        position = HASH_PART
    return _next_in_hash_part(w_table, position)


def _past_nil_bindings(w_table):
    # type: (W_Table) -> int
    shape = w_table.shape
    slot = nil_prefix.length if nil_prefix.shape is shape else 0
    while slot < shape.key_count() and w_table.binding_at(slot).w_constant is None:
        slot += 1
    if slot > 0:
        nil_prefix.shape, nil_prefix.length = shape, slot
    return slot


@try_inline
def pair_at(w_table, position):
    # type: (W_Table, int) -> Tuple[W_Root, W_Root]
    return key_at(w_table, position), value_at(w_table, position)


def key_at(w_table, position):
    # type: (W_Table, int) -> W_Root
    if position < FIELDS:
        return W_Int(position + 1)
    if position < HASH_PART:
        return w_table.shape.key_at(position - FIELDS)
    return w_table.hash_part.key_at(position - HASH_PART)


def value_at(w_table, position):
    # type: (W_Table, int) -> W_Root
    if position < FIELDS:
        return w_table.item(w_table.mode() & KIND_MASK, position)
    if position < HASH_PART:
        return _field_value(w_table, position - FIELDS)
    return w_table.hash_part.value_at(position - HASH_PART)


@jit.dont_look_inside
def _field_value(w_table, slot):
    # type: (W_Table, int) -> W_Root
    """In a trace, each slot and each type of value would need a bridge."""
    return read_slot(w_table.load_slot(slot))


def position_after(w_table, w_key):
    # type: (W_Table, W_Root) -> int
    """Where the search for the pair after w_key starts. The key may have been removed since."""
    if w_key is None:
        return 0
    if isinstance(w_key, W_Int) and w_table.has_item(w_key.value):
        return w_key.value
    if isinstance(w_key, W_Table) and w_table.flags & VALUE_KEYS:
        position = _position_of_entry(w_table.hash_part.find_by_content(w_key))
    else:
        position = _position_of(w_table, w_key)
    if position == END:
        raise Fault("invalid key to 'next'")
    return position + 1


@jit.dont_look_inside
def _position_of(w_table, w_key):
    # type: (W_Table, W_Root) -> int
    if isinstance(w_key, W_String):
        slot = w_table.shape.find(w_key)
        return FIELDS + slot if slot >= 0 else _hashed_position(w_table, w_key.hash(), w_key)
    if isinstance(w_key, W_Int):
        return _position_of_int(w_table, w_key.value)
    if isinstance(w_key, W_Float):
        if is_int_key(w_key.value):
            return _position_of_int(w_table, int(w_key.value))
        return _hashed_position(w_table, float_hash(w_key.value), FLOAT_KEY)
    return _hashed_position(w_table, w_key.identity(), w_key)


def _position_of_int(w_table, key):
    # type: (W_Table, int) -> int
    position = _hashed_position(w_table, key, INT_KEY)
    if position == END and 1 <= key <= w_table.capacity(w_table.flags & KIND_MASK):
        return key - 1
    if position == END and key >= 1 and w_table.flags & _TRIMMED == _TRIMMED:
        return FIELDS - 1
    return position


def _hashed_position(w_table, key_hash, w_key):
    # type: (W_Table, int, W_Root) -> int
    part = w_table.hash_part
    return END if part is None else _position_of_entry(part.find(key_hash, w_key))


def _position_of_entry(entry):
    # type: (int) -> int
    return END if entry < 0 else HASH_PART + entry


def count_pairs(w_table):
    # type: (W_Table) -> int
    count = 0 if w_table.flags & HOLES else w_table.size
    position = next_position(w_table, count)
    while position != END and position < HASH_PART:
        count += 1
        position = next_position(w_table, position + 1)
    return count if position == END else count + w_table.hash_part.count()
