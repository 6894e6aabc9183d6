"""Stores sealed tables tightly: no spare capacity, and one object for equal strings.

Equal numbers and equal short lists of items are shared too, while they are among the recent ones.
Every pair keeps its position, since a traversal may be under way, and each step is whole, so memory
may run out at any point.
"""
from typing import List

from rpython.rlib.objectmodel import try_inline

from interpreter.objects.immutable.pair_hashes import raw_hash, with_pair
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.objects.slots import unbox
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.hash_part import MIN_CAPACITY, HashPart
from interpreter.objects.tables.table import W_Table, float_hash
from interpreter.objects.tables.table_array import power_of_two_for
from interpreter.objects.tables.table_fields import INLINE_SLOTS
from interpreter.objects.tables.table_flags import (
    HASHED_INTS, HOLES, KIND_MASK, OBJECTS, RESERVED_MASK, SHARED, SPAN_MASK, SPAN_ROUNDED_UP)
from interpreter.objects.values import W_Root

RECENT = 4096
MAX_SHARED_ITEMS = 16
# So many strings are remembered from one batch of tables to the next. Each cycle has to mark them.
MAX_KEPT_STRINGS = 1 << 14


class TightPart(HashPart):
    """A hash part of any capacity, which takes no more pairs."""

    def new_empty(self, capacity):
        # type: (int) -> HashPart
        return HashPart(max(power_of_two_for(capacity), MIN_CAPACITY))


def _tight_copy(part):
    # type: (HashPart) -> HashPart
    tight = TightPart(part.used)
    for place in range(part.used):
        tight.hashes[place] = part.hashes[place]
        tight.pairs[2 * place] = part.stored_key(place)
        tight.pairs[2 * place + 1] = part.stored_value(place)
    tight.used, tight.stride = part.used, part.stride
    tight.index, tight.shift = part.index, part.shift
    return tight


class _StringSet(object):
    def __init__(self):
        # type: () -> None
        self.places = [None]  # type: List[W_String]
        self.count = 0

    def make_room(self, extra):
        # type: (int) -> None
        old_places = self.places
        self.places = [None] * power_of_two_for((self.count + extra) * 3 // 2 + 1)
        self.count = 0
        for w_string in old_places:
            if w_string is not None:
                self.first_equal(w_string)

    def first_equal(self, w_string):
        # type: (W_String) -> W_String
        mask = len(self.places) - 1
        place = w_string.hash() & mask
        while self.places[place] is not None:
            if self.places[place].equals(w_string):
                return self.places[place]
            place = (place + 1) & mask
        self.places[place] = w_string
        self.count += 1
        return w_string


@try_inline
def _is_same(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    """Unlike equality, it tells 0 from -0."""
    if isinstance(w_left, W_Int):
        return isinstance(w_right, W_Int) and w_left.value == w_right.value
    if isinstance(w_left, W_Float):
        return isinstance(w_right, W_Float) and (
            float_hash(w_left.value) == float_hash(w_right.value))
    return w_left is w_right


def _have_same_items(w_left, w_right):
    # type: (W_Table, W_Table) -> bool
    kind = w_left.flags & KIND_MASK
    if w_right.flags & KIND_MASK != kind or w_right.size != w_left.size:
        return False
    for index in range(w_left.size):
        if not _is_same(w_left.item(kind, index), w_right.item(kind, index)):
            return False
    return True


class Packer(object):
    def __init__(self):
        # type: () -> None
        self.strings = _StringSet()
        self.numbers = [None] * RECENT  # type: List[W_Root]
        self.lists = [None] * RECENT  # type: List[W_Table]

    def pack(self, tables, string_count):
        # type: (List[W_Table], int) -> None
        """`string_count` is at least the number of places in the tables that hold a string."""
        strings, self.strings = self.strings, _StringSet()
        strings.make_room(string_count)
        for w_table in tables:
            self._pack_fields(w_table, strings)
            self._pack_items(w_table, strings)
            self._pack_pairs(w_table, strings)
        if strings.count <= MAX_KEPT_STRINGS:
            strings.make_room(0)
            self.strings = strings

    def _shared(self, w_stored, strings):
        # type: (W_Root, _StringSet) -> W_Root
        if isinstance(w_stored, W_String):
            return strings.first_equal(w_stored)
        w_value = unbox(w_stored)
        if isinstance(w_value, W_Number):
            place = with_pair(0, 0, raw_hash(w_value)) & (RECENT - 1)
            if not _is_same(w_value, self.numbers[place]):
                self.numbers[place] = w_value
            return self.numbers[place]
        return w_stored

    def _pack_fields(self, w_table, strings):
        # type: (W_Table, _StringSet) -> None
        if not w_table.shape.is_record():
            return
        for slot in range(w_table.shape.size):
            w_shared = self._shared(w_table.load_slot(slot), strings)
            if w_shared is not w_table.load_slot(slot):
                w_table.store_slot(slot, w_shared)
        overflowing = w_table.shape.size - INLINE_SLOTS
        if overflowing > 0 and overflowing < len(w_table.overflow):
            w_table.grow_overflow(overflowing, overflowing)

    def _pack_items(self, w_table, strings):
        # type: (W_Table, _StringSet) -> None
        kind, size = w_table.flags & KIND_MASK, w_table.size
        for index in range(size if kind == OBJECTS else 0):
            w_shared = self._shared(w_table.item(OBJECTS, index), strings)
            if w_shared is not w_table.item(OBJECTS, index):
                w_table.put_item(OBJECTS, index, w_shared)
        # A lazy copy has no storage of its own, and beside gaps the capacity decides the length.
        if w_table.flags & (SHARED | HOLES | HASHED_INTS) or w_table.capacity(kind) == 0:
            return
        has_spare = size < w_table.capacity(kind)
        if size > MAX_SHARED_ITEMS:
            if has_spare:
                w_table.convert_array(kind, size)
        else:
            self._share_items(w_table, kind, has_spare)
        if has_spare:
            w_table.flags = w_table.flags & ~(SPAN_MASK | RESERVED_MASK) | SPAN_ROUNDED_UP

    def _share_items(self, w_table, kind, has_spare):
        # type: (W_Table, int, bool) -> None
        total = kind
        for index in range(w_table.size):
            total = with_pair(total, index, raw_hash(w_table.item(kind, index)))
        place = total & (RECENT - 1)
        w_earlier = self.lists[place]
        if w_earlier is not None and _have_same_items(w_table, w_earlier):
            w_table.storage = w_earlier.storage
            return
        if has_spare:
            w_table.convert_array(kind, w_table.size)
        self.lists[place] = w_table

    def _pack_pairs(self, w_table, strings):
        # type: (W_Table, _StringSet) -> None
        part = w_table.hash_part
        if part is None:
            return
        for index in range(2 * part.used):
            w_shared = self._shared(part.pairs[index], strings)
            if w_shared is not part.pairs[index]:
                part.pairs[index] = w_shared
        if type(part) is HashPart and not part.is_full() and not w_table.flags & SHARED:
            w_table.hash_part = _tight_copy(part)
