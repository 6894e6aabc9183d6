"""Hashes and compares tables by content, at any depth. Levels and metatables do not count.

Time is linear in the tables reached, however often each is shared.
"""
from typing import Dict, List, Tuple

from rpython.rlib import jit
from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.objects.immutable import immutability, snapshots
from interpreter.objects.immutable.bottom_up import BottomUp
from interpreter.objects.immutable.pair_hashes import (
    NO_HASH, finished, raw_hash, same_value, with_pair)
from interpreter.objects.immutable.small_tables import MAX_PAIRS, small_hash
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root

# Smaller comparisons do not record which tables they have already compared.
MAX_UNRECORDED_STEPS = 32


class _KnownHash(object):
    def __init__(self, value):
        # type: (int) -> None
        self.value = value


_immutable_hashes = RWeakKeyDictionary(W_Table, _KnownHash)


def _ready_hash(w_table):
    # type: (W_Table) -> int
    """NO_HASH if it takes a walk."""
    content_hash = small_hash(w_table, True, MAX_PAIRS)
    if content_hash == NO_HASH and w_table.is_immutable():
        known = _immutable_hashes.get(w_table)
        if known is not None:
            return known.value
    return content_hash


class _Hasher(BottomUp):
    def __init__(self):
        # type: () -> None
        BottomUp.__init__(self, False)
        self.hashes = {}  # type: Dict[int, int]

    def is_done(self, w_table):
        # type: (W_Table) -> bool
        return self.hash_of(w_table) != NO_HASH

    def hash_of(self, w_table):
        # type: (W_Table) -> int
        content_hash = self.hashes.get(w_table.identity(), NO_HASH)
        return _ready_hash(w_table) if content_hash == NO_HASH else content_hash

    def _part_hash(self, w_value):
        # type: (W_Root) -> int
        return self.hash_of(w_value) if isinstance(w_value, W_Table) else raw_hash(w_value)

    def finish(self, w_table):
        # type: (W_Table) -> None
        total = 0
        position = traversal.next_position(w_table, 0)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_table, position)
            total = with_pair(total, self._part_hash(w_key), self._part_hash(w_value))
            position = traversal.next_position(w_table, position + 1)
        self.hashes[w_table.identity()] = finished(total)
        if w_table.is_immutable():
            _immutable_hashes.set(w_table, _KnownHash(finished(total)))


@jit.dont_look_inside
def deep_hash(w_table):
    # type: (W_Table) -> int
    """The same as a deep `small_hash`, where there is one. Raises a Fault for a cycle."""
    content_hash = _ready_hash(w_table)
    if content_hash != NO_HASH:
        return content_hash
    # Marks a tstate that has become immutable, so that its hash is kept.
    immutability.is_immutable(w_table)
    hasher = _Hasher()
    hasher.run(w_table)
    return hasher.hash_of(w_table)


class _Signatures(BottomUp):
    """Gives tables of equal content the same tstate: one that counts each distinct pair."""

    def __init__(self):
        # type: () -> None
        BottomUp.__init__(self, False)
        self.signatures = {}  # type: Dict[int, W_Table]

    def of(self, w_table):
        # type: (W_Table) -> W_Root
        self.run(w_table)
        return self._stand_in(w_table)

    def is_done(self, w_table):
        # type: (W_Table) -> bool
        return w_table.identity() in self.signatures

    def _stand_in(self, w_value):
        # type: (W_Root) -> W_Root
        return self.signatures[w_value.identity()] if isinstance(w_value, W_Table) else w_value

    def finish(self, w_table):
        # type: (W_Table) -> None
        empty = w_table.shape.tree.empty
        w_counts = W_Table(empty)
        position = traversal.next_position(w_table, 0)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_table, position)
            check_interrupt()
            w_list = W_Table(empty)
            w_list.set_list([self._stand_in(w_key), self._stand_in(w_value)], 2)
            w_pair = snapshots.snapshot(w_list)
            w_count = w_counts.get(w_pair)
            w_counts.set(w_pair, W_Int(w_count.value + 1 if isinstance(w_count, W_Int) else 1))
            position = traversal.next_position(w_table, position + 1)
        self.signatures[w_table.identity()] = snapshots.snapshot(w_counts)


class _Comparison(object):
    def __init__(self):
        # type: () -> None
        self.pending = []  # type: List[Tuple[W_Table, W_Table]]
        self.steps = 0
        self.compared = None  # type: Dict[Tuple[int, int], bool]
        self.signatures = None  # type: _Signatures

    def run(self, w_first, w_second):
        # type: (W_Table, W_Table) -> bool
        self.pending.append((w_first, w_second))
        while self.pending:
            w_left, w_right = self.pending.pop()
            if w_left is not w_right and self._is_new(w_left, w_right):
                if not self._matches(w_left, w_right):
                    return False
        return True

    def _is_new(self, w_left, w_right):
        # type: (W_Table, W_Table) -> bool
        self.steps += 1
        if self.steps <= MAX_UNRECORDED_STEPS:
            return True
        if self.compared is None:
            self.compared = {}
        identities = (w_left.identity(), w_right.identity())
        is_new = identities not in self.compared
        self.compared[identities] = True
        return is_new

    def _matches(self, w_left, w_right):
        # type: (W_Table, W_Table) -> bool
        """Leaves the tables among the values for later."""
        count = 0
        position = traversal.next_position(w_left, 0)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_left, position)
            check_interrupt()
            if isinstance(w_key, W_Table):
                return self._have_same_signature(w_left, w_right)
            w_other = w_right.get(w_key)
            if isinstance(w_value, W_Table) and isinstance(w_other, W_Table):
                self.pending.append((w_value, w_other))
            elif not same_value(w_other, w_value):
                return False
            count += 1
            position = traversal.next_position(w_left, position + 1)
        return count == traversal.count_pairs(w_right)

    def _have_same_signature(self, w_left, w_right):
        # type: (W_Table, W_Table) -> bool
        """A key that is a table cannot be looked up in the other table."""
        if self.signatures is None:
            self.signatures = _Signatures()
        return self.signatures.of(w_left) is self.signatures.of(w_right)


@jit.dont_look_inside
def deep_equals(w_left, w_right):
    # type: (W_Table, W_Table) -> bool
    """For tables without cycles."""
    return w_left is w_right or _Comparison().run(w_left, w_right)
