"""The hash part of a table: open addressing with linear probing.

A key is a pair (hash, w_key). Numbers are not boxed: their hash is the number itself, and w_key
is a marker. A removed pair keeps its place until the next resize, so that `next` finds it.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.longlong2float import longlong2float
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import intmask, r_int64, r_uint

from interpreter.objects.numbers import W_Float, wrap_int
from interpreter.objects.slots import replacement, stored_in_box, unbox
from interpreter.objects.strings import GOLDEN_RATIO, W_String
from interpreter.objects.values import W_Marker, W_Root

if TYPE_CHECKING:
    from interpreter.objects.table import W_Table

INT_KEY = W_Marker()
FLOAT_KEY = W_Marker()
# Stands for a removed key that is an object, which must not be kept alive. Its hash identifies it.
REMOVED_OBJECT = W_Marker()
# Stands for an integer key that has moved to the array part, and matches nothing.
MOVED = W_Marker()

MIN_CAPACITY = 4


def capacity_for(count):
    # type: (int) -> int
    """Leaves room for half as many pairs again, so that resizing takes amortised constant time."""
    capacity = MIN_CAPACITY
    while capacity < 2 * count:
        capacity *= 2
    return capacity


@try_inline
def is_object_key(w_key):
    # type: (W_Root) -> bool
    return not isinstance(w_key, W_Marker) and not isinstance(w_key, W_String)


class HashPart(object):
    _immutable_fields_ = ["hashes", "pairs", "shift"]

    def __init__(self, capacity):
        # type: (int) -> None
        self.hashes = [0] * capacity
        self.pairs = [None] * (2 * capacity)  # type: List[W_Root]
        self.used = 0
        shift = 64
        while capacity > 1:
            capacity >>= 1
            shift -= 1
        self.shift = shift

    def new_empty(self, capacity):
        # type: (int) -> HashPart
        """Another part of this class."""
        return HashPart(capacity)

    def capacity(self):
        # type: () -> int
        return len(self.hashes)

    def is_full(self):
        # type: () -> bool
        return 4 * (self.used + 1) > 3 * len(self.hashes)

    @try_inline
    def home(self, key_hash):
        # type: (int) -> int
        # The multiplier depends on the capacity. Otherwise copying one table into another would
        # insert the keys in the order of their places, and pile them up.
        multiplier = GOLDEN_RATIO * r_uint(2 * self.shift + 1)
        mixed = r_uint(key_hash) * multiplier
        return intmask(((mixed ^ (mixed >> 32)) * GOLDEN_RATIO) >> self.shift)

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
        place = self.home(key_hash)
        while True:
            assert place >= 0
            w_found = self.stored_key(place)
            if w_found is None:
                return -1
            if self.hashes[place] == key_hash and (
                    w_found is w_key or self.matches(w_found, w_key)):
                return place
            place = (place + 1) & (len(self.hashes) - 1)

    def matches(self, w_stored, w_key):
        # type: (W_Root, W_Root) -> bool
        """For two different objects with the same hash."""
        if isinstance(w_key, W_String):
            return isinstance(w_stored, W_String) and w_stored.text() == w_key.text()
        return w_stored is REMOVED_OBJECT and is_object_key(w_key)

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
        w_old = self.stored_value(place)
        if w_value is None:
            self.remove_at(place)
        elif not stored_in_box(w_old, w_value):
            if w_old is None:
                self.pairs[2 * place] = w_key
            self.pairs[2 * place + 1] = replacement(w_old, w_value)
        return True

    def remove_at(self, place):
        # type: (int) -> None
        self.pairs[2 * place + 1] = None
        if is_object_key(self.stored_key(place)):
            self.pairs[2 * place] = REMOVED_OBJECT

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """For a key without a place, in a part that is not full."""
        self.insert_stored(key_hash, w_key, w_value)

    def insert_stored(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        place = self.home(key_hash)
        while self.stored_key(place) is not None:
            place = (place + 1) & (len(self.hashes) - 1)
        assert place >= 0
        self.hashes[place] = key_hash
        self.pairs[2 * place] = w_key
        self.pairs[2 * place + 1] = w_value
        self.used += 1

    def take_int_at(self, place):
        # type: (int) -> W_Root
        """Gives up an integer key to the array part, and returns its value."""
        w_value = unbox(self.stored_value(place))
        self.pairs[2 * place] = MOVED
        self.pairs[2 * place + 1] = None
        return w_value

    def is_live(self, place):
        # type: (int) -> bool
        return self.stored_value(place) is not None

    def count(self):
        # type: () -> int
        count = 0
        for place in range(len(self.hashes)):
            if self.is_live(place):
                count += 1
        return count

    def resized(self, capacity):
        # type: (int) -> HashPart
        part = self.new_empty(capacity)
        for place in range(len(self.hashes)):
            if self.is_live(place):
                part.insert_stored(
                    self.hashes[place], self.stored_key(place), self.stored_value(place))
        return part

    def copy(self):
        # type: () -> HashPart
        """Every pair keeps its place, since a traversal may be under way."""
        part = self.new_empty(len(self.hashes))
        part.used = self.used
        for place in range(len(self.hashes)):
            part.hashes[place] = self.hashes[place]
            part.pairs[2 * place] = self.stored_key(place)
            part.pairs[2 * place + 1] = unbox(self.stored_value(place))
        return part

    @jit.dont_look_inside
    def next_place(self, place):
        # type: (int) -> int
        """The first pair at or after `place`, or -1. Follow it with `key_at` and `value_at`."""
        while place < len(self.hashes):
            if self.stored_value(place) is not None:
                return place
            place += 1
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
