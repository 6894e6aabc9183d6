"""The hash part of a table: pairs in order of arrival, and an index to their places.

A key is a pair (hash, w_key). Numbers are not boxed: their hash is the number itself, and w_key
is a marker. A removed pair keeps its place until the next resize, so that `next` finds it.

New pairs lie side by side, which spares the collector a search for young objects. The index uses
linear probing. Each word of it has the top of a mixed hash above one more than a place.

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
# Matches nothing: a place that has never had a key.
GONE = W_Marker()

MIN_CAPACITY = 4  # a part of this size has no index
PLACE_MASK = (1 << 32) - 1
UNDECIDED_PLACE = -2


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
    def stored_key(self, place):
        # type: (int) -> W_Root
        assert place >= 0
        return self.pairs[2 * place]

    @try_inline
    def stored_value(self, place):
        # type: (int) -> W_Root
        assert place >= 0
        return self.pairs[2 * place + 1]

    @try_inline
    def probe(self, key_hash, w_key):
        # type: (int, W_Root) -> int
        """The place of a key, whose pair may have been removed; or -1."""
        place = self.place_with_hash(key_hash, -1)
        if place < 0 or self.stored_key(place) is w_key:
            return place
        return self._probe_on(key_hash, w_key, place)

    @always_inline
    def find_without_calls(self, w_key):
        # type: (W_String) -> int
        """The same, or UNDECIDED_PLACE if that would take a hash, or a comparison of bytes."""
        if w_key.cached_hash == 0:
            return UNDECIDED_PLACE
        place = self.place_with_hash(w_key.cached_hash, -1)
        if place < 0:
            return place
        w_found = self.stored_key(place)
        if w_found is w_key or isinstance(w_found, W_String) and w_found.is_kin(w_key):
            return place
        return UNDECIDED_PLACE

    def _probe_on(self, key_hash, w_key, place):
        # type: (int, W_Root, int) -> int
        while place >= 0:
            w_found = self.stored_key(place)
            if w_found is w_key or self.matches(w_found, w_key):
                break
            place = self.place_with_hash(key_hash, place)
        return place

    @try_inline
    def place_with_hash(self, key_hash, after):
        # type: (int, int) -> int
        """The first place past `after` that has this hash, or -1."""
        index = self.index
        if index is None:
            if self.stride != 0:
                distance = (r_uint(key_hash) - r_uint(self.hashes[0])) * r_uint(self.stride)
                return intmask(distance) if after < intmask(distance) < self.used else -1
            for place in range(after + 1, self.used):
                if self.hashes[place] == key_hash:
                    return place
            return -1
        mixed = _mixed(key_hash)
        i = mixed >> self.shift
        while index[i] != 0:
            if (index[i] ^ intmask(mixed)) & ~PLACE_MASK == 0:
                place = (index[i] & PLACE_MASK) - 1
                if place > after and self.hashes[r_uint(place)] == key_hash:
                    return place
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
        place = self.probe(key_hash, w_key)
        return None if place < 0 else self.stored_value(place)

    def replace(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> bool
        """Stores a value or nil if the key has a place."""
        place = self.probe(key_hash, w_key)
        if place < 0:
            return False
        if w_value is None:
            self.remove_at(place)
        else:
            self.store_at(place, w_key, w_value)
        return True

    @always_inline
    def store_at(self, place, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """For the place of that key. The value is not nil."""
        w_old = self.stored_value(place)
        if not stored_in_box(w_old, w_value):
            if w_old is None:
                self.pairs[2 * place] = w_key
                self.note_filled(place)
            self.pairs[2 * place + 1] = replacement(w_old, w_value)

    @try_inline
    def note_filled(self, place):
        # type: (int) -> None
        """For a place whose pair may have been removed."""
        if self.removed_runs is not None:
            self.removed_runs.unmark(place)

    def remove_at(self, place):
        # type: (int) -> None
        self.pairs[2 * place + 1] = None
        if is_object_key(self.stored_key(place)):
            self.pairs[2 * place] = REMOVED_OBJECT

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """For a key without a place, in a part that is not full."""
        place = self.used
        assert place >= 0
        if self.index is None and place > 0 and len(self.hashes) > MIN_CAPACITY:
            stride = intmask(r_uint(key_hash) - r_uint(self.hashes[place - 1]))
            if place == 1 and (stride == 1 or stride == -1):
                self.stride = stride
            elif stride != self.stride or stride == 0:
                self._make_index()
        self.hashes[place] = key_hash
        self.pairs[2 * place] = w_key
        self.pairs[2 * place + 1] = w_value
        self.used = place + 1
        if self.index is not None:
            self._add_to_index(place)

    def _make_index(self):
        # type: () -> None
        self.index = [0] * (2 * len(self.hashes))
        self.shift = 63
        while 1 << (63 - self.shift) < len(self.hashes):
            self.shift -= 1
        for place in range(self.used):
            self._add_to_index(place)

    @try_inline
    def _add_to_index(self, place):
        # type: (int) -> None
        assert place >= 0
        index = self.index
        mixed = _mixed(self.hashes[place])
        i = mixed >> self.shift
        while index[i] != 0:
            i = (i + 1) & r_uint(len(index) - 1)
        index[i] = intmask(mixed) & ~PLACE_MASK | place + 1

    def is_live(self, place):
        # type: (int) -> bool
        return self.stored_value(place) is not None

    def count(self):
        # type: () -> int
        count = 0
        for place in range(self.used):
            if self.is_live(place):
                count += 1
        return count

    def resized(self, capacity):
        # type: (int) -> HashPart
        part = self.new_empty(capacity)
        for place in range(self.used):
            if self.is_live(place):
                part.insert(
                    self.hashes[place], self.stored_key(place), self.stored_value(place))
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
        for place in range(start):
            if self.stored_value(place) is not None:
                return None
        assert start >= 0
        part = HashPart(capacity_for(count + 1))
        part.used, part.stride = count, self.stride
        copy_into(self.hashes, start, part.hashes, 0, count)
        copy_into(self.pairs, 2 * start, part.pairs, 0, 2 * count)
        return part

    def copy(self):
        # type: () -> HashPart
        """Every pair keeps its place, since a traversal may be under way."""
        part = self.new_empty(len(self.hashes))
        for place in range(self.used):
            part.insert(
                self.hashes[place], self.stored_key(place), unbox(self.stored_value(place)))
        return part

    def next_place(self, place):
        # type: (int) -> int
        """The first pair at or after `place`, or -1."""
        if place >= self.used:
            return -1
        return place if self.stored_value(place) is not None else self.skip_removed(place)

    @jit.dont_look_inside
    def skip_removed(self, place):
        # type: (int) -> int
        start = place
        while place < self.used:
            if self.is_live(place):
                return place
            place += 1
            if place % BLOCK_SIZE == 0:
                if self.removed_runs is None and place - start >= 2 * BLOCK_SIZE:
                    self.removed_runs = RemovedRuns(self.capacity())
                if self.removed_runs is not None:
                    if place - start >= BLOCK_SIZE:
                        self.removed_runs.mark(place - 1)
                    if place < self.used:
                        place = self.removed_runs.skip(place)
        return -1

    def key_at(self, place):
        # type: (int) -> W_Root
        assert place >= 0
        w_key = self.stored_key(place)
        if isinstance(w_key, W_Marker):
            if w_key is INT_KEY:
                return wrap_int(self.hashes[place])
            return W_Float(longlong2float(r_int64(self.hashes[place])))
        return w_key

    def value_at(self, place):
        # type: (int) -> W_Root
        return unbox(self.stored_value(place))
