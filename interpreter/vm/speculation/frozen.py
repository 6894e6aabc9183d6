"""Reads of a frozen table that is a constant in the trace. Each leaves a constant and no code.

A table never thaws, so what is true of it while tracing stays true.
"""
from typing import List

from rpython.rlib import jit

from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root

MAX_DIRECTORY_KEYS = 64
MAX_DIRECTORY_CAPACITY = 1024
HASH_BITS = 40


def can_fold(w_table):
    # type: (W_Table) -> bool
    return w_table.has_constant_contents()


@jit.elidable
def _can_fold(w_table):
    # type: (W_Table) -> bool
    return can_fold(w_table)


def folds(w_table):
    # type: (W_Table) -> bool
    """True only while tracing."""
    return jit.we_are_jitted() and jit.isconstant(w_table) and _can_fold(w_table)


@jit.elidable
def _is_settled_key(w_table, w_key):
    # type: (W_Table, W_Root) -> bool
    return not (w_table.flags & VALUE_KEYS and isinstance(w_key, W_Table) and
                not w_key.is_immutable())


def folds_key(w_table, w_key):
    # type: (W_Table, W_Root) -> bool
    """In a value map, the same table may be a different key each time."""
    return jit.isconstant(w_key) and folds(w_table) and _is_settled_key(w_table, w_key)


@jit.elidable
def get(w_table, w_key):
    # type: (W_Table, W_Root) -> W_Root
    return w_table.get(w_key)


@jit.elidable
def get_int(w_table, key):
    # type: (W_Table, int) -> W_Root
    return w_table.get_int(key)


@jit.elidable
def length(w_table):
    # type: (W_Table) -> int
    return w_table.length()


@jit.elidable
def metatable(w_table):
    # type: (W_Table) -> W_Table
    return w_table.w_metatable


@jit.elidable
def flags(w_table):
    # type: (W_Table) -> int
    """Only the bits that are set can be relied on, and only those of the level."""
    return w_table.flags


@jit.elidable
def next_position(w_table, position):
    # type: (W_Table, int) -> int
    return traversal.next_position(w_table, position)


@jit.elidable
def position_after(w_table, w_key):
    # type: (W_Table, W_Root) -> int
    return traversal.position_after(w_table, w_key)


@jit.elidable
def key_at(w_table, position):
    # type: (W_Table, int) -> W_Root
    return traversal.key_at(w_table, position)


@jit.elidable
def value_at(w_table, position):
    # type: (W_Table, int) -> W_Root
    return traversal.value_at(w_table, position)


@jit.elidable
def most_pairs(w_table):
    # type: (W_Table) -> int
    """A bound that takes no search."""
    part = w_table.hash_part
    fields = 0 if w_table.shape.is_dictionary() else w_table.shape.key_count()
    return w_table.size + fields + (0 if part is None else part.used)


class Directory(object):
    """A perfect hash of a table's string keys: a key that varies is found without a call."""
    _immutable_fields_ = ["shift", "keys[*]", "values[*]"]

    def __init__(self, shift, keys, values):
        # type: (int, List[W_String], List[W_Root]) -> None
        self.shift = shift
        self.keys = keys
        self.values = values

    def get(self, w_key):
        # type: (W_String) -> W_Root
        key_hash = w_key.hash()
        bucket = (key_hash >> self.shift) & (len(self.keys) - 1)
        assert bucket >= 0
        w_found = self.keys[bucket]
        if w_found.cached_hash == key_hash and w_key.equals_same_hash(w_found):
            return self.values[bucket]
        return None


@jit.elidable
def directory(w_table):
    # type: (W_Table) -> Directory
    """None for a table with too many keys, or with no string keys."""
    if most_pairs(w_table) > MAX_DIRECTORY_KEYS:
        return None
    keys = []  # type: List[W_String]
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key = traversal.key_at(w_table, position)
        if isinstance(w_key, W_String):
            keys.append(w_key)
        position = traversal.next_position(w_table, position + 1)
    capacity = 1
    while keys and capacity <= MAX_DIRECTORY_CAPACITY:
        for shift in range(HASH_BITS if capacity >= len(keys) else 0):
            found = _try_directory(w_table, keys, capacity, shift)
            if found is not None:
                return found
        capacity *= 2
    return None


def _try_directory(w_table, keys, capacity, shift):
    # type: (W_Table, List[W_String], int, int) -> Directory
    # A free bucket holds the first key, which no search that arrives there can equal.
    placed = [keys[0]] * capacity
    values = [None] * capacity  # type: List[W_Root]
    for w_key in keys:
        bucket = (w_key.hash() >> shift) & (capacity - 1)
        if values[bucket] is not None:
            return None
        placed[bucket] = w_key
        values[bucket] = w_table.get_string(w_key)
    return Directory(shift, placed[:], values[:])
