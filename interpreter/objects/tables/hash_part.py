"""The hash part of a table: pairs in order of arrival, and an index to their entries.

A key is a pair (hash, w_key). Numbers are not boxed: their hash is the number itself, and w_key
is a marker. A removed pair keeps its entry until the next resize, so that `next` finds it.

New pairs lie side by side, which spares the collector a search for young objects. The index uses
linear probing. Each word of it has the top of a mixed hash above one more than an entry.

A part needs no index while its hashes count up or down by one, as the keys of a queue do.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.longlong2float import longlong2float
from rpython.rlib.objectmodel import always_inline, try_inline
from rpython.rlib.rarithmetic import intmask, r_int64, r_uint

from interpreter.objects.bulk_copy import copy_into
from interpreter.objects.numbers import W_Float, wrap_int
from interpreter.objects.slots import replacement, stored_in_box, unbox
from interpreter.objects.strings.string import GOLDEN_RATIO, W_String
from interpreter.objects.tables.removed_runs import BLOCK_SIZE, RemovedRuns
from interpreter.objects.values import W_Marker, W_Root

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

INT_KEY = W_Marker()
FLOAT_KEY = W_Marker()
# Stands for a removed key that is an object, which must not be kept alive. Its hash identifies it.
REMOVED_OBJECT = W_Marker()
# Matches nothing: an entry that has never had a key.
GONE = W_Marker()

MIN_CAPACITY = 4  # a part of this size has no index
ENTRY_MASK = (1 << 32) - 1
UNDECIDED_ENTRY = -2


def capacity_for(count):
    # type: (int) -> int
    """Leaves room for half as many pairs again, so that resizing takes amortised constant time."""
    capacity = MIN_CAPACITY
    while 2 * capacity < 3 * count:
        capacity *= 2
    return capacity


@try_inline
def is_object_key(w_key):
    # type: (W_Root) -> bool
    return not isinstance(w_key, W_Marker) and not isinstance(w_key, W_String)


@try_inline
def _mixed(key_hash):
    # type: (int) -> r_uint
    word = r_uint(key_hash)
    return (word ^ (word >> 32)) * GOLDEN_RATIO


class HashPart(object):
    _immutable_fields_ = ["hashes", "pairs"]

    def __init__(self, capacity):
        # type: (int) -> None
        self.hashes = [0] * capacity
        self.pairs = [None] * (2 * capacity)  # type: List[W_Root]
        self.used = 0
        self.index = None  # type: List[int]
        self.shift = 0
        # Without an index: what each hash adds to the one before, or 0 if they must be scanned.
        self.stride = 0
        self.removed_runs = None  # type: RemovedRuns

    def new_empty(self, capacity):
        # type: (int) -> HashPart
        """Another part of this class."""
        return HashPart(capacity)

    def capacity(self):
        # type: () -> int
        return len(self.hashes)

    def is_full(self):
        # type: () -> bool
        return self.used == len(self.hashes)

    @try_inline
    def stored_key(self, entry):
        # type: (int) -> W_Root
        assert entry >= 0
        return self.pairs[2 * entry]

    @try_inline
    def stored_value(self, entry):
        # type: (int) -> W_Root
        assert entry >= 0
        return self.pairs[2 * entry + 1]

    @try_inline
    def probe(self, key_hash, w_key):
        # type: (int, W_Root) -> int
        """The entry of a key, whose pair may have been removed; or -1."""
        entry = self.entry_with_hash(key_hash, -1)
        if entry < 0 or self.stored_key(entry) is w_key:
            return entry
        return self._probe_on(key_hash, w_key, entry)

    @always_inline
    def find_without_calls(self, w_key):
        # type: (W_String) -> int
        """The same, or UNDECIDED_ENTRY if that would take a hash, or a comparison of bytes."""
        if w_key.cached_hash == 0:
            return UNDECIDED_ENTRY
        entry = self.entry_with_hash(w_key.cached_hash, -1)
        if entry < 0:
            return entry
        w_found = self.stored_key(entry)
        if w_found is w_key or isinstance(w_found, W_String) and w_found.is_kin(w_key):
            return entry
        return UNDECIDED_ENTRY

    def _probe_on(self, key_hash, w_key, entry):
        # type: (int, W_Root, int) -> int
        while entry >= 0:
            w_found = self.stored_key(entry)
            if w_found is w_key or self.matches(w_found, w_key):
                break
            entry = self.entry_with_hash(key_hash, entry)
        return entry

    @try_inline
    def entry_with_hash(self, key_hash, after):
        # type: (int, int) -> int
        """The first entry past `after` that has this hash, or -1."""
        index = self.index
        if index is None:
            if self.stride != 0:
                distance = (r_uint(key_hash) - r_uint(self.hashes[0])) * r_uint(self.stride)
                return intmask(distance) if after < intmask(distance) < self.used else -1
            for entry in range(after + 1, self.used):
                if self.hashes[entry] == key_hash:
                    return entry
            return -1
        mixed = _mixed(key_hash)
        i = mixed >> self.shift
        while index[i] != 0:
            if (index[i] ^ intmask(mixed)) & ~ENTRY_MASK == 0:
                entry = (index[i] & ENTRY_MASK) - 1
                if entry > after and self.hashes[r_uint(entry)] == key_hash:
                    return entry
            i = (i + 1) & r_uint(len(index) - 1)
        return -1

    def matches(self, w_stored, w_key):
        # type: (W_Root, W_Root) -> bool
        """For two different objects with the same hash."""
        if isinstance(w_key, W_String):
            return isinstance(w_stored, W_String) and w_stored.equals_same_hash(w_key)
        return w_stored is REMOVED_OBJECT and is_object_key(w_key)

    @jit.dont_look_inside
    def find(self, key_hash, w_key):
        # type: (int, W_Root) -> int
        return self.probe(key_hash, w_key)

    def get(self, key_hash, w_key):
        # type: (int, W_Root) -> W_Root
        return unbox(self.get_stored(key_hash, w_key))

    def get_by_object(self, w_key):
        # type: (W_Root) -> W_Root
        return self.get(w_key.identity(), w_key)

    def find_by_content(self, w_key):
        # type: (W_Table) -> int
        """Only in a table with VALUE_KEYS."""
        raise NotImplementedError

    def set_by_content(self, w_table, w_key, w_value):
        # type: (W_Table, W_Table, W_Root) -> None
        """Only in a table with VALUE_KEYS."""
        raise NotImplementedError

    @jit.dont_look_inside
    def get_stored(self, key_hash, w_key):
        # type: (int, W_Root) -> W_Root
        entry = self.probe(key_hash, w_key)
        return None if entry < 0 else self.stored_value(entry)

    def replace(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> bool
        """Stores a value or nil if the key has an entry."""
        entry = self.probe(key_hash, w_key)
        if entry < 0:
            return False
        if w_value is None:
            self.remove_at(entry)
        else:
            self.store_at(entry, w_key, w_value)
        return True

    @always_inline
    def store_at(self, entry, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """For the entry of that key. The value is not nil."""
        w_old = self.stored_value(entry)
        if not stored_in_box(w_old, w_value):
            if w_old is None:
                self.pairs[2 * entry] = w_key
                self.note_filled(entry)
            self.pairs[2 * entry + 1] = replacement(w_old, w_value)

    @try_inline
    def note_filled(self, entry):
        # type: (int) -> None
        """For an entry whose pair may have been removed."""
        if self.removed_runs is not None:
            self.removed_runs.unmark(entry)

    def remove_at(self, entry):
        # type: (int) -> None
        self.pairs[2 * entry + 1] = None
        if is_object_key(self.stored_key(entry)):
            self.pairs[2 * entry] = REMOVED_OBJECT

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """For a key without an entry, in a part that is not full."""
        entry = self.used
        assert entry >= 0
        if self.index is None and entry > 0 and len(self.hashes) > MIN_CAPACITY:
            stride = intmask(r_uint(key_hash) - r_uint(self.hashes[entry - 1]))
            if entry == 1 and (stride == 1 or stride == -1):
                self.stride = stride
            elif stride != self.stride or stride == 0:
                self._make_index()
        self.hashes[entry] = key_hash
        self.pairs[2 * entry] = w_key
        self.pairs[2 * entry + 1] = w_value
        self.used = entry + 1
        if self.index is not None:
            self._add_to_index(entry)

    def _make_index(self):
        # type: () -> None
        self.index = [0] * (2 * len(self.hashes))
        self.shift = 63
        while 1 << (63 - self.shift) < len(self.hashes):
            self.shift -= 1
        for entry in range(self.used):
            self._add_to_index(entry)

    @try_inline
    def _add_to_index(self, entry):
        # type: (int) -> None
        assert entry >= 0
        index = self.index
        mixed = _mixed(self.hashes[entry])
        i = mixed >> self.shift
        while index[i] != 0:
            i = (i + 1) & r_uint(len(index) - 1)
        index[i] = intmask(mixed) & ~ENTRY_MASK | entry + 1

    def is_live(self, entry):
        # type: (int) -> bool
        return self.stored_value(entry) is not None

    def count(self):
        # type: () -> int
        count = 0
        for entry in range(self.used):
            if self.is_live(entry):
                count += 1
        return count

    def resized(self, capacity):
        # type: (int) -> HashPart
        part = self.new_empty(capacity)
        for entry in range(self.used):
            if self.is_live(entry):
                part.insert(
                    self.hashes[entry], self.stored_key(entry), self.stored_value(entry))
        return part

    def is_run(self):
        # type: () -> bool
        return self.index is None and self.stride != 0

    def least_hash_of_run(self):
        # type: () -> int
        return self.hashes[0 if self.stride > 0 else self.used - 1]

    def rest_of_run(self, least_count):
        # type: (int) -> HashPart
        """With room for more. None unless it has that many pairs, and no gap between them."""
        start = self.used
        while start > 0 and self.stored_value(start - 1) is not None:
            start -= 1
        count = self.used - start
        if count < least_count:
            return None
        for entry in range(start):
            if self.stored_value(entry) is not None:
                return None
        assert start >= 0
        part = HashPart(capacity_for(count + 1))
        part.used, part.stride = count, self.stride
        copy_into(self.hashes, start, part.hashes, 0, count)
        copy_into(self.pairs, 2 * start, part.pairs, 0, 2 * count)
        return part

    def copy(self):
        # type: () -> HashPart
        """Every pair keeps its entry, since a traversal may be under way."""
        part = self.new_empty(len(self.hashes))
        for entry in range(self.used):
            part.insert(
                self.hashes[entry], self.stored_key(entry), unbox(self.stored_value(entry)))
        return part

    def next_entry(self, entry):
        # type: (int) -> int
        """The first pair at or after `entry`, or -1."""
        if entry >= self.used:
            return -1
        return entry if self.stored_value(entry) is not None else self.skip_removed(entry)

    @jit.dont_look_inside
    def skip_removed(self, entry):
        # type: (int) -> int
        start = entry
        while entry < self.used:
            if self.is_live(entry):
                return entry
            entry += 1
            if entry % BLOCK_SIZE == 0:
                if self.removed_runs is None and entry - start >= 2 * BLOCK_SIZE:
                    self.removed_runs = RemovedRuns(self.capacity())
                if self.removed_runs is not None:
                    if entry - start >= BLOCK_SIZE:
                        self.removed_runs.mark(entry - 1)
                    if entry < self.used:
                        entry = self.removed_runs.skip(entry)
        return -1

    def key_at(self, entry):
        # type: (int) -> W_Root
        assert entry >= 0
        w_key = self.stored_key(entry)
        if isinstance(w_key, W_Marker):
            if w_key is INT_KEY:
                return wrap_int(self.hashes[entry])
            return W_Float(longlong2float(r_int64(self.hashes[entry])))
        return w_key

    def value_at(self, entry):
        # type: (int) -> W_Root
        return unbox(self.stored_value(entry))
