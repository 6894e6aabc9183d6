"""Decides which integer keys are in the array part, when and as Lua 5.1 does.

That shows in `#t` and in the order of `next`. There, all keys outside the array part share a power
of two of *nodes*. A new key that finds none free causes a *rehash*: the span becomes the largest
power of two that is more than half full, and the nodes become just enough for the other keys.

Only a scattered part keeps track of its nodes. Otherwise they are taken to run out whenever the
number of fields and hashed keys is a power of two, which is exact until keys are removed.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.tables.hash_part import INT_KEY, HashPart, capacity_for
from interpreter.objects.tables.savings import savings
from interpreter.objects.tables.scattered_part import MAX_NODES, ScatteredPart, SortedPart
from interpreter.objects.tables.table_array import kind_to_hold, power_of_two_for
from interpreter.objects.tables.table_flags import (
    HASHED_INTS, HOLES, KIND_MASK, RESERVED_MASK, RESERVED_SHIFT, SHARED, SPAN_MASK,
    SPAN_ROUNDED_UP, VALUE_KEYS)
from interpreter.objects.values import W_Root, is_short_constant

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

# While hashed keys come and go, a long array is looked at only as often as they pay for.
MIN_LONG_ARRAY = 256
ITEMS_PER_HASHED_KEY = 16
QUEUE_ENTRIES = 16


def reserve_nodes(w_table, count):
    # type: (W_Table, int) -> None
    """For a new table."""
    if count > 0:
        w_table.flags |= (1 if count <= 2 else 2 if count <= 4 else 3) << RESERVED_SHIFT


def _reserved_nodes(w_table):
    # type: (W_Table) -> int
    return 1 << ((w_table.flags & RESERVED_MASK) >> RESERVED_SHIFT) & ~1


def _fills_nodes(w_table, count):
    # type: (W_Table, int) -> bool
    return count & (count - 1) == 0 and count >= _reserved_nodes(w_table)


def _is_out_of_nodes(w_table, field_count):
    # type: (W_Table, int) -> bool
    part = w_table.hash_part
    if isinstance(part, ScatteredPart):
        return part.untouched_count() <= field_count
    return _fills_nodes(w_table, field_count + (0 if part is None else part.used))


def _may_scatter(w_table):
    # type: (W_Table) -> bool
    return not w_table.flags & VALUE_KEYS and w_table.field_count() < MAX_NODES


# New keys

def before_new_field(w_table, field_count):
    # type: (W_Table, int) -> None
    """For a table with integer keys. A list that a trace has just made stays virtual."""
    if w_table.hash_part is None and (
            not _fills_nodes(w_table, field_count) or _keeps_its_storage(w_table)):
        return
    before_new_key(w_table)


def _keeps_its_storage(w_table):
    # type: (W_Table) -> bool
    """Does the rehash of a table without a hash part, if that takes only a change of flags."""
    if w_table.has_short_span():
        return w_table.size > 0 and w_table.span() == power_of_two_for(w_table.size)
    mode = w_table.mode()
    span = power_of_two_for(w_table.capacity(mode & KIND_MASK))
    count = _count_items(w_table, 0, w_table.size) if mode & HOLES else w_table.size
    if 2 * count <= span:
        return False
    w_table.flags = w_table.flags & ~RESERVED_MASK | SPAN_ROUNDED_UP
    return True


@jit.dont_look_inside
def before_new_key(w_table):
    # type: (W_Table) -> None
    """For a key that is no integer, in a table with integer keys. A lazy copy stays lazy."""
    if not w_table.flags & SHARED and _is_out_of_nodes(w_table, w_table.field_count()):
        _rehash(w_table, 0, True)


def before_first_gap(w_table):
    # type: (W_Table) -> None
    """Appends always go to the array part. Those that would have taken the nodes that the fields
    leave free are moved now, when it starts to matter."""
    size, field_count = w_table.size, w_table.field_count()
    free = power_of_two_for(field_count) - field_count
    if free == 0 or w_table.hash_part is not None:
        return
    capacity = w_table.capacity(w_table.flags & KIND_MASK)
    if w_table.has_short_span() or (
            capacity < 2 * size < 2 * capacity and w_table.span() == power_of_two_for(size)):
        span = 0
        while span + free < size:
            span = power_of_two_for(span + free + 1)
        if span < size:
            _move_keys(w_table, span)


def _is_short_queue(w_table, key):
    # type: (W_Table, int) -> bool
    """It would be rehashed at nearly every key, though it has moved far from any span."""
    part = w_table.hash_part
    return (w_table.size == 0 and key > 4 * QUEUE_ENTRIES and part is not None and
            part.used <= 2 * QUEUE_ENTRIES and part.count() < min(part.used, QUEUE_ENTRIES))


def add_int(w_table, key, w_value):
    # type: (W_Table, int, W_Root) -> None
    """For a key that has no entry in either part. Storing nil takes a node too."""
    part, field_count = w_table.hash_part, w_table.field_count()
    if isinstance(part, ScatteredPart):
        is_full = not part.has_room_for(key, field_count)
    elif w_value is None and (part is not None or not _may_scatter(w_table)):
        return
    else:
        is_full = _is_out_of_nodes(w_table, field_count)
        if not is_full and part is not None and part.is_full():
            is_full = part.count() < part.used
            if not is_full:
                w_table.hash_part = part.resized(capacity_for(part.used + 1))
    if is_full and _is_short_queue(w_table, key):
        if isinstance(part, ScatteredPart):
            part.sort(False)
        if part.is_full():
            w_table.hash_part = part.resized(2 * QUEUE_ENTRIES)
    elif is_full:
        _rehash(w_table, key, False)
        if 0 < key <= w_table.span():
            w_table.put_within_capacity(key - 1, w_value)
            return
    elif part is None:
        nodes = max(power_of_two_for(field_count + 1), _reserved_nodes(w_table))
        w_table.hash_part = _new_part(w_table, nodes, 1)
    if key > 0:
        w_table.settle_span()
        w_table.flags |= HASHED_INTS
    if w_value is not None or isinstance(w_table.hash_part, ScatteredPart):
        w_table.hash_part.insert(key, INT_KEY, w_value)


# Counting

@jit.look_inside_iff(lambda w_table, start, end: jit.isvirtual(w_table) and is_short_constant(end))
def _count_items(w_table, start, end):
    # type: (W_Table, int, int) -> int
    if not w_table.flags & HOLES:
        return max(end - start, 0)
    kind = w_table.flags & KIND_MASK
    count = 0
    for index in range(start, end):
        count += int(not w_table.is_hole(kind, index))
    return count


@try_inline
def _array_key_at(part, entry):
    # type: (HashPart, int) -> int
    """The key, if it is a positive integer; else 0."""
    if part.stored_key(entry) is INT_KEY and part.is_live(entry):
        return max(part.hashes[entry], 0)
    return 0


def _count_key(counts, key):
    # type: (List[int], int) -> None
    if 0 < key <= 1 << (len(counts) - 1):
        bits = len(counts) - 1
        while bits > 0 and key <= 1 << (bits - 1):
            bits -= 1
        counts[bits] += 1


def _best_span(w_table, new_key):
    # type: (W_Table, int) -> int
    part = w_table.hash_part
    entries = part.used if w_table.flags & HASHED_INTS else 0
    bits = 0
    while 1 << bits <= w_table.size + entries:
        bits += 1
    # The keys past one power of two, up to the next.
    counts = [0] * (bits + 1)
    _count_key(counts, new_key)
    if entries > 0 and not (part.is_run() and part.least_hash_of_run() > 1 << bits):
        for entry in range(entries):
            _count_key(counts, _array_key_at(part, entry))
    span = total = 0
    for bits in range(len(counts)):
        total += counts[bits] + _count_items(w_table, 1 << bits >> 1, min(1 << bits, w_table.size))
        if 2 * total > 1 << bits:
            span = 1 << bits
    return span


# Moving keys

def _may_count(w_table, new_key):
    # type: (W_Table, int) -> bool
    part = w_table.hash_part
    if (w_table.size < MIN_LONG_ARRAY or part is None or new_key == w_table.size + 1 or
            part.count() == part.used):
        return True
    savings.earn(part.used * ITEMS_PER_HASHED_KEY)
    return savings.spend(w_table.size)


def _rehash(w_table, new_key, for_other_key):
    # type: (W_Table, int, bool) -> None
    """Leaves room for one more key, which is `new_key` if that is a positive integer."""
    part, old_span = w_table.hash_part, w_table.span()
    span = _best_span(w_table, new_key) if _may_count(w_table, new_key) else old_span
    w_table.flags &= ~RESERVED_MASK
    if isinstance(part, ScatteredPart) and span == old_span and part.count() == MAX_NODES:
        part.sort(not for_other_key and new_key < part.hashes[0])
    if span == old_span and new_key > 0 and _renew_run(w_table):
        return
    if span != old_span or part is None or part.is_full() or (
            part.used <= MAX_NODES and part.count() < part.used):
        _move_keys(w_table, span, int(not 0 < new_key <= span), for_other_key)


def _renew_run(w_table):
    # type: (W_Table) -> bool
    """The keys of a queue, or of a list that is filled backwards, are copied in one piece."""
    part = w_table.hash_part
    if (w_table.flags & (HASHED_INTS | SPAN_MASK | VALUE_KEYS) != HASHED_INTS or
            not part.is_run() or not part.is_full()):
        return False
    rest = part.rest_of_run(MAX_NODES)
    if rest is not None:
        w_table.hash_part = rest
    return rest is not None


def _new_part(w_table, nodes, count, has_only_ints=True, for_other_key=False):
    # type: (W_Table, int, int, bool, bool) -> HashPart
    if has_only_ints and nodes <= MAX_NODES and _may_scatter(w_table):
        has_fields = for_other_key or w_table.field_count() > 0
        return SortedPart(nodes) if has_fields else ScatteredPart(nodes)
    if w_table.hash_part is None:
        return HashPart(capacity_for(count))
    return w_table.hash_part.new_empty(capacity_for(count))


def _move_keys(w_table, span, extra=0, for_other_key=False):
    # type: (W_Table, int, int, bool) -> None
    """Makes all that is new first, so that running out of memory leaves the table as it was."""
    old = w_table.hash_part
    old_kind = kind = w_table.flags & KIND_MASK
    leaving = _count_items(w_table, span, w_table.size)
    arriving = staying = 0
    has_only_ints = True
    for entry in range(0 if old is None else old.used):
        if 0 < _array_key_at(old, entry) <= span:
            kind = kind_to_hold(kind, old.value_at(entry))
            arriving += 1
        elif old.is_live(entry):
            has_only_ints = has_only_ints and old.stored_key(entry) is INT_KEY
            staying += 1
    count = leaving + staying + extra
    part = None
    has_hashed_ints = False
    if count > 0 or w_table.flags & VALUE_KEYS:
        nodes = power_of_two_for(count + w_table.field_count())
        part = _new_part(w_table, nodes, count, has_only_ints, for_other_key)
        for index in range(span, w_table.size):
            w_item = w_table.item(old_kind, index)
            if w_item is not None:
                part.insert(index + 1, INT_KEY, w_item)
        has_hashed_ints = staying > 0 and _keep_pairs(old, part, span) or leaving > 0
    if kind != old_kind or span != w_table.capacity(old_kind):
        w_table.convert_array(kind, span)
    w_table.flags &= ~(SPAN_MASK | HASHED_INTS)
    w_table.flags |= HASHED_INTS if has_hashed_ints else 0
    w_table.hash_part = part
    if arriving > 0:
        for entry in range(old.used):
            key = _array_key_at(old, entry)
            if 0 < key <= span:
                w_table.put_within_capacity(key - 1, old.value_at(entry))
    if arriving + leaving > 0 and w_table.flags & HOLES:
        w_table.close_holes()


def _keep_pairs(old, part, span):
    # type: (HashPart, HashPart, int) -> bool
    """Copies those that lie outside the span, and tells whether any key is a positive integer."""
    has_ints = False
    for done in range(old.used):
        entry = old.used - 1 - done if isinstance(part, ScatteredPart) else done
        key = _array_key_at(old, entry)
        if old.is_live(entry) and not 0 < key <= span:
            part.insert(old.hashes[entry], old.stored_key(entry), old.stored_value(entry))
            has_ints = has_ints or key > 0
    return has_ints


@jit.dont_look_inside
def set_span(w_table, span):
    # type: (W_Table, int) -> None
    """For a constructor, whose items all go to the array part."""
    part = w_table.hash_part
    if w_table.size > span or w_table.flags & HASHED_INTS and _has_key_within(part, span):
        _move_keys(w_table, span)
    else:
        w_table.convert_array(w_table.flags & KIND_MASK, span)
        w_table.flags &= ~SPAN_MASK


def _has_key_within(part, span):
    # type: (HashPart, int) -> bool
    """Removed keys count."""
    for entry in range(part.used):
        if part.stored_key(entry) is INT_KEY and 0 < part.hashes[entry] <= span:
            return True
    return False
