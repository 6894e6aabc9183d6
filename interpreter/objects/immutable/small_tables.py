"""Hashes and compares short lists and records without allocating.

A trace goes through these functions when it has just made the table, which then need never exist.
A `budget` bounds the pairs that they look at; with `deep`, those of nested tables too.
"""
from rpython.rlib import jit

from interpreter.objects.immutable.pair_hashes import (
    NO_HASH, finished, int_hash, raw_hash, same_value, with_pair)
from interpreter.objects.slots import unbox
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import KIND_MASK
from interpreter.objects.values import W_Root

MAX_PAIRS = 64


def _has_known_layout(w_table):
    # type: (W_Table) -> bool
    return (jit.isvirtual(w_table) and jit.isconstant(w_table.size) and
            jit.isconstant(w_table.shape))


@jit.elidable
def _name_hash(shape, slot):
    # type: (Shape, int) -> int
    return shape.key_at(slot).hash()


@jit.look_inside_iff(lambda w_table, deep, budget: _has_known_layout(w_table))
def small_hash(w_table, deep, budget):
    # type: (W_Table, bool, int) -> int
    """NO_HASH for a table that is not small."""
    shape, size = w_table.shape, w_table.size
    if (w_table.hash_part is not None or not shape.is_record() or shape.is_sparse or
            size + shape.size > budget):
        return NO_HASH
    kind = w_table.mode() & KIND_MASK
    count = size + shape.size
    total = 0
    for i in range(count):
        w_value = w_table.item(kind, i) if i < size else unbox(w_table.load_slot(i - size))
        if w_value is None:
            continue
        if deep and isinstance(w_value, W_Table):
            value_hash = small_hash(w_value, True, budget // (count + 1))
            if value_hash == NO_HASH:
                return NO_HASH
        else:
            value_hash = raw_hash(w_value)
        key_hash = int_hash(i + 1) if i < size else _name_hash(shape, i - size)
        total = with_pair(total, key_hash, value_hash)
    return finished(total)


@jit.look_inside_iff(lambda w_small, w_frozen, deep: _has_known_layout(w_small))
def is_plain_copy(w_small, w_frozen, deep):
    # type: (W_Table, W_Table, bool) -> bool
    """Whether the pairs are the same and laid out alike. `w_small` must have a `small_hash`."""
    shape, size = w_small.shape, w_small.size
    if (w_frozen.shape is not shape.as_read_only() or w_frozen.size != size or
            w_frozen.hash_part is not None):
        return False
    if size > 0:
        kind, frozen_kind = w_small.mode() & KIND_MASK, w_frozen.mode() & KIND_MASK
        for i in range(size):
            if not _is_same(w_small.item(kind, i), w_frozen.item(frozen_kind, i), deep):
                return False
    for slot in range(shape.size):
        if not _is_same(unbox(w_small.load_slot(slot)), unbox(w_frozen.load_slot(slot)), deep):
            return False
    return True


def _is_same(w_value, w_kept, deep):
    # type: (W_Root, W_Root, bool) -> bool
    if deep and isinstance(w_value, W_Table):
        return w_value is w_kept or (
            isinstance(w_kept, W_Table) and is_plain_copy(w_value, w_kept, True))
    return same_value(w_kept, w_value)
