"""The array part of a table: the keys 1 .. size, stored as integers, floats or objects.

- Without HOLES no item is nil. With it any may be, the last too.
- Items past `size` in an object array are None.
- The *span* is the length that the array part has in Lua 5.1, which decides `#t` once there are
  holes. It is the capacity, unless the flags say otherwise to spare a small table a reallocation.
  With HOLES or HASHED_INTS it is never below the capacity.
- The capacity never shrinks while keys are only being removed; `next` relies on that.
"""
from typing import List

from rpython.rlib import jit, rerased
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.unroll import unrolling_iterable

from interpreter.memory.ledger import LARGE_ARRAY
from interpreter.objects.bulk_copy import move_within, resized
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.tables.holes import INT_HOLE, as_item, float_hole, is_float_hole
from interpreter.objects.tables.table_fields import TableFields
from interpreter.objects.tables.table_flags import (
    FLOATS, GAPPED, GAPPED_FLOATS, GAPPED_INTS, HOLES, INTS, KIND_MASK, MODE_MASK, OBJECTS,
    SPAN_MASK, SPAN_OF_ONE, SPAN_OF_TWO, SPAN_ROUNDED_UP, SPAN_SHIFT, STORAGE_MASK, UNDECIDED)
from interpreter.objects.values import W_Root, is_short_constant

FIRST_CAPACITY = 4
HOLES_AT_ONCE = 8
_OFFSETS = unrolling_iterable(range(HOLES_AT_ONCE))

erase_objects, unerase_objects = rerased.new_erasing_pair("objects")
erase_ints, unerase_ints = rerased.new_erasing_pair("ints")
erase_floats, unerase_floats = rerased.new_erasing_pair("floats")

NO_ITEMS = []  # type: List[W_Root]


@jit.elidable
def power_of_two_for(count):
    # type: (int) -> int
    """The least one that is at least `count`, or 0 for 0."""
    power = min(count, 1)
    while power < count:
        power *= 2
    return power


@try_inline
def kind_to_hold(kind, w_value):
    # type: (int, W_Root) -> int
    """The narrowest kind that holds both the items of `kind` and this value."""
    if kind & STORAGE_MASK == OBJECTS:
        return kind
    if isinstance(w_value, W_Int):
        return kind | INTS
    if isinstance(w_value, W_Float):
        return kind | FLOATS
    return OBJECTS


@try_inline
def kind_with_holes(kind):
    # type: (int) -> int
    return kind | GAPPED if kind & INTS else kind


class TableArray(TableFields):
    _attrs_ = ["flags", "size", "storage"]
    flags = 0

    @try_inline
    def reset_array(self, flags):
        # type: (int) -> None
        self.flags = flags & ~(KIND_MASK | HOLES | SPAN_MASK)
        self.size = 0
        self.storage = erase_objects(NO_ITEMS)

    @try_inline
    def mode(self):
        # type: () -> int
        return jit.promote(self.flags & MODE_MASK)

    @try_inline
    def capacity(self, kind):
        # type: (int) -> int
        if kind & STORAGE_MASK == INTS:
            return len(unerase_ints(self.storage))
        if kind & STORAGE_MASK == FLOATS:
            return len(unerase_floats(self.storage))
        return len(unerase_objects(self.storage))

    # The span

    def span(self):
        # type: () -> int
        capacity = self.capacity(self.mode() & KIND_MASK)
        if self.flags & SPAN_MASK == 0:
            return capacity
        if self.flags & SPAN_MASK == SPAN_ROUNDED_UP:
            return power_of_two_for(capacity)
        return capacity if self.size > 2 else max(self.size, (self.flags & SPAN_MASK) >> SPAN_SHIFT)

    @try_inline
    def has_short_span(self):
        # type: () -> bool
        """Whether the flags say SPAN_OF_ONE or SPAN_OF_TWO."""
        return bool((self.flags + SPAN_OF_ONE) & SPAN_OF_TWO)

    @try_inline
    def note_reached(self, key):
        # type: (int) -> None
        """Appends leave a short span as it is, so it must catch up before `size` goes down."""
        if self.has_short_span() and key > 1:
            self.flags = self.flags & ~SPAN_MASK | (SPAN_OF_TWO if key == 2 else 0)

    def settle_span(self):
        # type: () -> None
        """Before HOLES or HASHED_INTS is set."""
        self.note_reached(self.size)
        if self.has_short_span():
            self._shrink_to_span()

    @jit.look_inside_iff(lambda self: jit.isvirtual(self) and is_short_constant(self.size))
    def _shrink_to_span(self):
        # type: () -> None
        self._refill(self.flags & KIND_MASK, self.span())
        self.flags &= ~SPAN_MASK

    # Items

    @try_inline
    def item(self, kind, index):
        # type: (int, int) -> W_Root
        """For 0 <= index < size."""
        assert index >= 0
        if kind == INTS:
            return W_Int(unerase_ints(self.storage)[index])
        if kind == FLOATS:
            return W_Float(unerase_floats(self.storage)[index])
        if kind & GAPPED:
            return self._gapped_item(kind, index)
        return unerase_objects(self.storage)[index]

    def _gapped_item(self, kind, index):
        # type: (int, int) -> W_Root
        assert index >= 0
        if self.is_hole(kind, index):
            return None
        if kind == GAPPED_INTS:
            return W_Int(unerase_ints(self.storage)[index])
        return W_Float(unerase_floats(self.storage)[index])

    @try_inline
    def is_hole(self, kind, index):
        # type: (int, int) -> bool
        """For 0 <= index < size."""
        assert index >= 0
        if kind == OBJECTS:
            return unerase_objects(self.storage)[index] is None
        if kind == GAPPED_INTS:
            return unerase_ints(self.storage)[index] == INT_HOLE
        if kind == GAPPED_FLOATS:
            return is_float_hole(unerase_floats(self.storage)[index])
        return False

    @jit.dont_look_inside
    def skip_holes(self, index):
        # type: (int) -> int
        """The first item at or after `index`; at least `size` if there is none."""
        assert index >= 0
        kind, size = self.flags & KIND_MASK, self.size
        if kind == OBJECTS or kind == GAPPED_INTS:
            while index + HOLES_AT_ONCE <= size and self._are_holes(kind, index):
                index += HOLES_AT_ONCE
        while index < size and self.is_hole(kind, index):
            index += 1
        return index

    @try_inline
    def _are_holes(self, kind, start):
        # type: (int, int) -> bool
        """Without a branch for each."""
        assert start >= 0
        if kind == OBJECTS:
            objects, count = unerase_objects(self.storage), 0
            for offset in _OFFSETS:
                count += int(objects[start + offset] is not None)
            return count == 0
        integers, differences = unerase_ints(self.storage), 0
        for offset in _OFFSETS:
            differences |= integers[start + offset] ^ INT_HOLE
        return differences == 0

    @try_inline
    def put_item(self, kind, index, w_value):
        # type: (int, int, W_Root) -> None
        """For an index below the capacity, and a value that `kind` can hold."""
        assert index >= 0
        if kind & STORAGE_MASK == INTS:
            assert isinstance(w_value, W_Int)
            unerase_ints(self.storage)[index] = w_value.value
        elif kind & STORAGE_MASK == FLOATS:
            if isinstance(w_value, W_Float):
                unerase_floats(self.storage)[index] = as_item(w_value.value)
            else:
                assert isinstance(w_value, W_Int)
                unerase_floats(self.storage)[index] = float(w_value.value)
        else:
            unerase_objects(self.storage)[index] = w_value

    @try_inline
    def put_hole(self, kind, index):
        # type: (int, int) -> None
        """For an object array, or one that is GAPPED."""
        assert index >= 0
        if kind == GAPPED_INTS:
            unerase_ints(self.storage)[index] = INT_HOLE
        elif kind == GAPPED_FLOATS:
            unerase_floats(self.storage)[index] = float_hole()
        else:
            unerase_objects(self.storage)[index] = None

    @try_inline
    def overwrite_item(self, kind, index, w_value):
        # type: (int, int, W_Root) -> None
        """For 0 <= index < size."""
        if w_value is None:
            self._remove_item(kind, index)
            return
        needed = kind_to_hold(kind, w_value)
        if needed != kind:
            self.convert_array(needed, self.capacity(kind))
        self.put_item(needed, index, w_value)

    def _remove_item(self, kind, index):
        # type: (int, int) -> None
        if index == self.size - 1:
            self.note_reached(index + 1)
            self.size = index
            if kind & STORAGE_MASK == OBJECTS:
                self.put_hole(OBJECTS, index)
        else:
            self.put_hole(self.allow_holes(kind), index)

    def allow_holes(self, kind):
        # type: (int) -> int
        """Returns the new kind."""
        gapped = kind_with_holes(kind)
        if gapped != kind or not self.flags & HOLES:
            self.settle_span()
            self.flags |= gapped | HOLES
        return gapped

    def put_within_capacity(self, index, w_value):
        # type: (int, W_Root) -> None
        if index < self.size:
            self.overwrite_item(self.flags & KIND_MASK, index, w_value)
        elif w_value is not None:
            self.put_past_end(index, w_value)

    def put_past_end(self, index, w_value):
        # type: (int, W_Root) -> None
        """For size <= index < capacity, and a value that is not nil."""
        old_kind = self.mode() & KIND_MASK
        kind = kind_to_hold(old_kind, w_value)
        if kind != old_kind:
            self.convert_array(kind, self.capacity(old_kind))
        if index > self.size:
            kind = self.allow_holes(kind)
            if kind & STORAGE_MASK != OBJECTS:
                self._put_holes(kind, self.size, index)
        self.put_item(kind, index, w_value)
        self.size = index + 1

    @jit.look_inside_iff(lambda self, kind, start, end: jit.isconstant(start) and
                         is_short_constant(end))
    def _put_holes(self, kind, start, end):
        # type: (int, int, int) -> None
        for index in range(start, end):
            self.put_hole(kind, index)

    def move_items(self, start, count, offset):
        # type: (int, int, int) -> None
        """From one range of indexes below `size` to another."""
        if self.flags & STORAGE_MASK == INTS:
            move_within(unerase_ints(self.storage), start, count, offset)
        elif self.flags & STORAGE_MASK == FLOATS:
            move_within(unerase_floats(self.storage), start, count, offset)
        else:
            move_within(unerase_objects(self.storage), start, count, offset)

    def close_holes(self):
        # type: () -> None
        """Takes HOLES away if all the items come first. Nothing that Lua can see changes."""
        kind = self.flags & KIND_MASK
        end = 0
        while end < self.size and not self.is_hole(kind, end):
            end += 1
        if self.skip_holes(end) >= self.size:
            self.size = end
            self.flags &= ~(HOLES | GAPPED)

    # Storage

    def allocate_array(self, kind, capacity):
        # type: (int, int) -> None
        """Replaces the storage; `size` is left to the caller."""
        if jit.we_are_jitted() and capacity >= LARGE_ARRAY:
            self._allocate_by_call(kind, capacity)
        elif kind & STORAGE_MASK == INTS:
            self.storage = erase_ints([0] * capacity)
        elif kind & STORAGE_MASK == FLOATS:
            self.storage = erase_floats([0.0] * capacity)
        else:
            self.storage = erase_objects([None] * capacity)
        self.flags = self.flags & ~KIND_MASK | kind

    @jit.dont_look_inside
    def _allocate_by_call(self, kind, capacity):
        # type: (int, int) -> None
        self.allocate_array(kind, capacity)

    @jit.dont_look_inside
    def convert_array(self, kind, capacity):
        # type: (int, int) -> None
        """Moves the items that fit to new storage, of the same kind or a wider one."""
        size = min(self.size, capacity)
        if kind != self.flags & KIND_MASK or size == 0:
            self._refill(kind, capacity)
        elif kind & STORAGE_MASK == INTS:
            self.storage = erase_ints(resized(unerase_ints(self.storage), size, capacity))
        elif kind & STORAGE_MASK == FLOATS:
            self.storage = erase_floats(resized(unerase_floats(self.storage), size, capacity))
        else:
            self.storage = erase_objects(resized(unerase_objects(self.storage), size, capacity))
        self.size = size

    @jit.unroll_safe
    def _refill(self, kind, capacity):
        # type: (int, int) -> None
        # Filled on the side, so that running out of memory leaves the table as it was.
        other = TableArray()
        other.reset_array(0)
        other.allocate_array(kind, capacity)
        old_kind = self.flags & KIND_MASK
        for index in range(min(self.size, capacity)):
            other._put_item_or_hole(kind, index, self.item(old_kind, index))
        self.storage = other.storage
        self.flags = self.flags & ~KIND_MASK | kind

    @try_inline
    def _put_item_or_hole(self, kind, index, w_value):
        # type: (int, int, W_Root) -> None
        if w_value is None:
            self.put_hole(kind, index)
        else:
            self.put_item(kind, index, w_value)

    @jit.look_inside_iff(lambda self, items, count: is_short_constant(count))
    def fill_array(self, items, count):
        # type: (List[W_Root], int) -> None
        """Gives an empty array part the first `count` items, and that span."""
        size = count
        while size > 0 and items[size - 1] is None:
            size -= 1
        kind, holes = UNDECIDED, 0
        for index in range(size):
            kind = kind_to_hold(kind, items[index])
            if items[index] is None:
                holes = HOLES
        self.allocate_array(kind, count)
        for index in range(size):
            self.put_item(kind, index, items[index])
        self.size = size
        self.flags = self.flags & ~SPAN_MASK | holes
