"""The slow paths of writing: making room, and moving keys between the parts of a table.

Callers have passed the table's `begin_write`. Pairs change their positions only when a key is
added, so removing and overwriting never disturb a traversal.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects.slots import W_Binding, read_slot, unbox
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.hash_part import INT_KEY, MIN_CAPACITY, HashPart, capacity_for
from interpreter.objects.tables.shapes import MAX_NAMESPACE_KEYS, MODE, KeySetVersion
from interpreter.objects.tables.table_array import FIRST_CAPACITY, kind_to_hold
from interpreter.objects.tables.table_fields import INLINE_SLOTS
from interpreter.objects.tables.table_flags import HASHED_INTS, KIND_MASK, OBJECTS, SHARED, WEAK
from interpreter.objects.values import W_Root, is_short_constant

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

# A smaller array is never checked for being mostly holes.
MIN_SPARSE_SIZE = 1024
ARRAY_KEY_BITS = 40


@jit.dont_look_inside
def unshare(w_table):
    # type: (W_Table) -> None
    kind = w_table.flags & KIND_MASK
    w_table.convert_array(kind, w_table.capacity(kind))
    if w_table.hash_part is not None:
        w_table.hash_part = w_table.hash_part.copy()
    w_table.flags &= ~SHARED


# The array part

@jit.dont_look_inside
def grow_and_append(w_table, kind, w_value):
    # type: (W_Table, int, W_Root) -> None
    size = w_table.size
    if _is_mostly_holes(w_table):
        _move_tail_to_hash(w_table)
        w_table.set_int(size + 1, w_value)
        return
    _push(w_table, kind, w_value)
    if w_table.flags & HASHED_INTS:
        absorb_following_keys(w_table)


def _push(w_table, kind, w_value):
    # type: (W_Table, int, W_Root) -> None
    size = w_table.size
    old_kind = w_table.flags & KIND_MASK
    capacity = w_table.capacity(old_kind)
    if size == capacity:
        capacity += max(size, FIRST_CAPACITY)
        w_table.convert_array(kind, capacity)
    elif kind != old_kind:
        w_table.convert_array(kind, capacity)
    w_table.put_item(kind, size, w_value)
    w_table.size = size + 1


def _count_items(w_table):
    # type: (W_Table) -> int
    if w_table.flags & KIND_MASK != OBJECTS:
        return w_table.size
    count = 0
    for index in range(w_table.size):
        if w_table.item(OBJECTS, index) is not None:
            count += 1
    return count


def _is_mostly_holes(w_table):
    # type: (W_Table) -> bool
    return w_table.size >= MIN_SPARSE_SIZE and 4 * _count_items(w_table) < w_table.size


def _move_tail_to_hash(w_table):
    # type: (W_Table) -> None
    """Keeps the items before the first hole, so that a queue does not grow for ever."""
    part = _with_room(w_table.hash_part, _count_items(w_table))
    kept = 0
    while w_table.item(OBJECTS, kept) is not None:
        kept += 1
    for index in range(kept, w_table.size):
        w_item = w_table.item(OBJECTS, index)
        if w_item is not None:
            part.insert(index + 1, INT_KEY, w_item)
    w_table.hash_part = part
    w_table.flags |= HASHED_INTS
    w_table.size = kept
    w_table.convert_array(OBJECTS, kept)


@jit.dont_look_inside
def absorb_following_keys(w_table):
    # type: (W_Table) -> None
    """Moves size + 1, size + 2, ... from the hash part to the array part."""
    part = w_table.hash_part
    moved = 0
    while True:
        place = part.find(w_table.size + 1, INT_KEY)
        if place < 0:
            break
        w_value = part.value_at(place)
        if w_value is not None:
            _push(w_table, kind_to_hold(w_table.flags & KIND_MASK, w_value), w_value)
            moved += 1
        part.take_int_at(place)
    if 8 * moved > part.capacity():
        _resize_hash(w_table)


@jit.look_inside_iff(lambda w_table, items, count: is_short_constant(count))
def set_list_ending_in_nil(w_table, items, count):
    # type: (W_Table, List[W_Root], int) -> None
    """Bisects for a border, so that `#{1, nil, 3, nil}` is what it is in the reference."""
    border, absent = 0, count
    while absent - border > 1:
        middle = (border + absent) // 2
        if items[middle - 1] is None:
            absent = middle
        else:
            border = middle
    if border > 0:
        w_table.fill_array(items, border)
    for index in range(border + 1, count):
        if items[index] is not None:
            w_table.set_int(index + 1, items[index])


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
    if part is None:
        w_table.hash_part = HashPart(MIN_CAPACITY)
    elif part.is_full():
        _resize_hash(w_table)
    w_table.hash_part.insert(key_hash, w_key, w_value)


@jit.dont_look_inside
def set_hashed_int(w_table, key, w_value):
    # type: (W_Table, int, W_Root) -> None
    part = w_table.hash_part
    if part is not None and part.replace(key, INT_KEY, w_value) or w_value is None:
        return
    if part is None:
        w_table.hash_part = HashPart(MIN_CAPACITY)
    elif part.is_full():
        if w_table.flags & HASHED_INTS:
            _move_dense_keys_to_array(w_table)
        _resize_hash(w_table)
        w_table.set_int(key, w_value)
        return
    if key > 0 and not w_table.flags & WEAK:
        w_table.flags |= HASHED_INTS
    w_table.hash_part.insert(key, INT_KEY, w_value)


def _resize_hash(w_table):
    # type: (W_Table) -> None
    part = _with_room(w_table.hash_part, 1)
    w_table.hash_part = part
    if w_table.flags & HASHED_INTS:
        for place in range(part.used):
            if _array_key_at(part, place) > 0:
                return
        w_table.flags &= ~HASHED_INTS


def _array_key_at(part, place):
    # type: (HashPart, int) -> int
    """The key, if it is a positive integer; else 0."""
    if part.stored_key(place) is INT_KEY and part.stored_value(place) is not None:
        return max(part.hashes[place], 0)
    return 0


def _dense_limit(w_table):
    # type: (W_Table) -> int
    """The largest power of two n such that more than half of the keys 1 .. n are present."""
    part = w_table.hash_part
    counts = [0] * (ARRAY_KEY_BITS + 1)
    hashed = 0
    for place in range(part.used):
        key = _array_key_at(part, place)
        if 0 < key <= 2 * (w_table.size + part.capacity()):
            bits = 0
            while 1 << bits < key:
                bits += 1
            counts[bits] += 1
            hashed += 1
    # Copying a long array for a few keys at a time would take quadratic time.
    if 16 * hashed < w_table.size:
        return 0
    limit = 0
    total = _count_items(w_table)
    for bits in range(ARRAY_KEY_BITS + 1):
        total += counts[bits]
        if counts[bits] > 0 and 2 * total > 1 << bits:
            limit = 1 << bits
    return limit


def _move_dense_keys_to_array(w_table):
    # type: (W_Table) -> None
    limit = _dense_limit(w_table)
    if limit == 0:
        return
    part = w_table.hash_part
    w_table.convert_array(OBJECTS, limit)
    for place in range(part.used):
        key = _array_key_at(part, place)
        if 0 < key <= limit:
            w_table.put_item(OBJECTS, key - 1, part.take_int_at(place))
            w_table.size = max(w_table.size, key)
    absorb_following_keys(w_table)


# The fields

def add_field(w_table, w_key, w_value, computed):
    # type: (W_Table, W_String, W_Root, bool) -> None
    shape = w_table.shape
    if shape.namespace is None:
        extended = shape.extended(w_key, computed)
        if extended is not None:
            w_table.add_record_slot(extended, w_value)
            return
    elif shape.key_count() < MAX_NAMESPACE_KEYS and not w_key.equals(MODE):
        _add_binding(w_table, w_key, w_value)
        return
    make_dictionary(w_table)
    set_hashed(w_table, w_key.hash(), w_key, w_value)


def _add_binding(w_table, w_key, w_value):
    # type: (W_Table, W_String, W_Root) -> None
    shape = w_table.shape
    slot = shape.key_count()
    used = slot - INLINE_SLOTS
    if used >= 0 and (w_table.overflow is None or used == len(w_table.overflow)):
        w_table.grow_overflow(used, 2 * slot)
    w_table.store_slot(slot, W_Binding(w_value))
    shape.index.add(intern(w_key.text()))
    shape.namespace.version = KeySetVersion()


@jit.dont_look_inside
def make_namespace(w_table):
    # type: (W_Table) -> None
    """For a record. No pair changes its position."""
    shape = w_table.shape.as_namespace(w_table)
    bindings = [W_Binding(unbox(w_table.load_slot(slot))) for slot in range(shape.key_count())]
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
    drop_fields(w_table)
    w_table.hash_part = part


def drop_fields(w_table):
    # type: (W_Table) -> None
    """Leaves a dictionary without the pairs that were in its fields."""
    shape = w_table.shape
    if shape.namespace is not None:
        shape.namespace.version = KeySetVersion()
        for slot in range(shape.key_count()):
            w_table.binding_at(slot).retire()
    dictionary = shape.tree.dictionary
    w_table.reset_fields(dictionary.as_read_only() if shape.read_only else dictionary)
