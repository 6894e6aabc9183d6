"""Makes tstates, and interns them: equal pairs and the same metatable give one object.

The *bulk* of a table is its array and hash parts. A large table shares its bulk with its snapshot.
Shared parts never change and are unshared together, so the hash part identifies the bulk.
"""
import math
import weakref
from typing import Any

from rpython.rlib import jit
from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.objects.immutable import immutability
from interpreter.objects.immutable.pair_hashes import (
    NO_HASH, finished, raw_hash, same_value, sum_of, with_pair)
from interpreter.objects.immutable.small_tables import MAX_PAIRS, is_plain_copy, small_hash
from interpreter.objects.immutable.tstate import W_TState
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.slots import read_slot
from interpreter.objects.tables import table_copies, traversal
from interpreter.objects.tables.hash_part import MIN_CAPACITY, HashPart
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import SHARED, VALUE_KEYS
from interpreter.objects.values import W_Root


def snapshot(w_table):
    # type: (W_Table) -> W_Table
    if isinstance(w_table, W_TState):
        return w_table
    if w_table.is_weak():
        return _new_weak_state(w_table)
    pairs_hash = small_hash(w_table, False, MAX_PAIRS)
    if pairs_hash == NO_HASH:
        return _snapshot_of_any(w_table)
    state_hash = _with_metatable(pairs_hash, w_table)
    w_state = w_table.shape.tree.snapshots.first_with(state_hash)
    if w_state is None:
        return _new_small_state(w_table, state_hash)
    assert isinstance(w_state, W_TState)
    if w_state.w_metatable is w_table.w_metatable and is_plain_copy(w_table, w_state, False):
        w_state.confirm_hash(state_hash)
        return w_state
    return _snapshot_of_any(w_table)


def _with_metatable(pairs_hash, w_table):
    # type: (int, W_Table) -> int
    if w_table.w_metatable is None:
        return pairs_hash
    return finished(with_pair(pairs_hash, 0, w_table.w_metatable.identity()))


@jit.dont_look_inside
def _new_small_state(w_table, state_hash):
    # type: (W_Table, int) -> W_Table
    w_state = _new_state(w_table, True)
    w_state.identify_by(state_hash)
    w_table.shape.tree.snapshots.add(state_hash, w_state)
    return w_state


def _is_negative_zero(w_value):
    # type: (W_Root) -> bool
    return (isinstance(w_value, W_Float) and w_value.value == 0.0 and
            math.copysign(1.0, w_value.value) < 0.0)


def _new_state(w_table, may_have_negative_zero):
    # type: (W_Table, bool) -> W_TState
    w_state = W_TState(w_table.shape.tree.empty)
    table_copies.copy_into(w_state, w_table)
    position = traversal.next_position(w_table, 0) if may_have_negative_zero else traversal.END
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        if _is_negative_zero(w_value):
            w_state.set(w_key, W_Int(0))
        position = traversal.next_position(w_table, position + 1)
    immutability.freeze(w_state)
    return w_state


class _Digest(object):
    """What is known of some pairs."""

    def __init__(self):
        # type: () -> None
        self.total = 0
        self.count = 0
        self.has_negative_zero = False

    def add(self, w_key, w_value):
        # type: (W_Root, W_Root) -> None
        self.total = with_pair(self.total, raw_hash(w_key), raw_hash(w_value))
        self.count += 1
        if _is_negative_zero(w_value):
            self.has_negative_zero = True


class _BulkDigest(_Digest):
    """`latest` is the last snapshot of a table with this bulk and `latest_field_count` fields."""

    def __init__(self):
        # type: () -> None
        _Digest.__init__(self)
        self.latest = None  # type: Any
        self.latest_field_count = 0


_bulk_digests = RWeakKeyDictionary(HashPart, _BulkDigest)


def _digest_fields(w_table):
    # type: (W_Table) -> _Digest
    digest = _Digest()
    for slot in range(w_table.shape.key_count()):
        w_value = read_slot(w_table.load_slot(slot))
        if w_value is not None:
            digest.add(w_table.shape.key_at(slot), w_value)
    return digest


def _digest_bulk(w_table):
    # type: (W_Table) -> _BulkDigest
    digest = _BulkDigest()
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        if not traversal.FIELDS <= position < traversal.HASH_PART:
            w_key, w_value = traversal.pair_at(w_table, position)
            digest.add(w_key, w_value)
        position = traversal.next_position(w_table, position + 1)
    return digest


def _cached_bulk_digest(w_table):
    # type: (W_Table) -> _BulkDigest
    if w_table.hash_part is None:
        w_table.hash_part = HashPart(MIN_CAPACITY)
    w_table.flags |= SHARED
    digest = _bulk_digests.get(w_table.hash_part)
    if digest is None:
        digest = _digest_bulk(w_table)
        _bulk_digests.set(w_table.hash_part, digest)
    return digest


@jit.dont_look_inside
def _snapshot_of_any(w_table):
    # type: (W_Table) -> W_Table
    is_large = table_copies.is_large(w_table)
    bulk = _cached_bulk_digest(w_table) if is_large else _digest_bulk(w_table)
    fields = _digest_fields(w_table)
    state_hash = _with_metatable(finished(sum_of(bulk.total, fields.total)), w_table)
    w_state = _find(state_hash, w_table, bulk, fields.count)
    if w_state is None:
        w_state = _new_state(w_table, bulk.has_negative_zero or fields.has_negative_zero)
        w_table.shape.tree.snapshots.add(state_hash, w_state)
    if is_large:
        bulk.latest = weakref.ref(w_state)
        bulk.latest_field_count = fields.count
    return w_state


@jit.dont_look_inside
def _new_weak_state(w_table):
    # type: (W_Table) -> W_Table
    return _new_state(w_table, not table_copies.is_large(w_table) or
                      _cached_bulk_digest(w_table).has_negative_zero)


def _find(state_hash, w_table, bulk, field_count):
    # type: (int, W_Table, _BulkDigest, int) -> W_Table
    for w_state in w_table.shape.tree.snapshots.all_with(state_hash):
        assert isinstance(w_state, W_TState)
        if _is_state_of(w_state, w_table, bulk, field_count):
            return w_state
    return None


def _is_state_of(w_state, w_table, bulk, field_count):
    # type: (W_Table, W_Table, _BulkDigest, int) -> bool
    if (w_state.w_metatable is not w_table.w_metatable or
            (w_state.flags ^ w_table.flags) & VALUE_KEYS):
        return False
    if bulk.latest is not None and bulk.latest() is w_state:
        return bulk.latest_field_count == field_count and _has_fields_of(w_state, w_table)
    if w_state.hash_part is not None and w_state.hash_part is w_table.hash_part:
        return _digest_fields(w_state).count == field_count and _has_fields_of(w_state, w_table)
    return (traversal.count_pairs(w_state) == bulk.count + field_count and
            _has_pairs_of(w_state, w_table))


def _has_fields_of(w_state, w_table):
    # type: (W_Table, W_Table) -> bool
    for slot in range(w_table.shape.key_count()):
        check_interrupt()
        w_value = read_slot(w_table.load_slot(slot))
        if w_value is not None and not same_value(
                w_state.get_string(w_table.shape.key_at(slot)), w_value):
            return False
    return True


def _has_pairs_of(w_state, w_table):
    # type: (W_Table, W_Table) -> bool
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        check_interrupt()  # Every pair may hold the same long string.
        if not same_value(w_state.get(w_key), w_value):
            return False
        position = traversal.next_position(w_table, position + 1)
    return True
