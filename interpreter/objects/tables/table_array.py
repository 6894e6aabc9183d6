"""The array part of a table: the keys 1 .. size, stored as integers, floats or objects.

- Only an object array has holes, and its last item is never one, so `size` is a border.
- Items past `size` in an object array are None.
- The capacity never shrinks while keys are only being removed; `next` relies on that.
"""
from typing import List

from rpython.rlib import jit, rerased
from rpython.rlib.objectmodel import try_inline

from interpreter.memory.ledger import LARGE_ARRAY
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.objects.tables.bulk_copy import resized
from interpreter.objects.tables.table_fields import TableFields
from interpreter.objects.tables.table_flags import (
    FLOATS, INTS, KIND_MASK, MODE_MASK, OBJECTS, UNDECIDED)
from interpreter.objects.values import W_Root, is_short_constant

FIRST_CAPACITY = 4

erase_objects, unerase_objects = rerased.new_erasing_pair("objects")
erase_ints, unerase_ints = rerased.new_erasing_pair("ints")
erase_floats, unerase_floats = rerased.new_erasing_pair("floats")

NO_ITEMS = []  # type: List[W_Root]


@try_inline
def kind_to_hold(kind, w_value):
    # type: (int, W_Root) -> int
    """The narrowest kind that holds both the items of `kind` and this value."""
    if kind != OBJECTS:
        if isinstance(w_value, W_Int):
            return FLOATS if kind == FLOATS else INTS
        if isinstance(w_value, W_Float):
            return FLOATS
    return OBJECTS


class TableArray(TableFields):
    _attrs_ = ["flags", "size", "storage"]
    flags = 0

    @try_inline
    def reset_array(self, flags):
        # type: (int) -> None
        self.flags = flags & ~KIND_MASK
        self.size = 0
        self.storage = erase_objects(NO_ITEMS)

    @try_inline
    def mode(self):
        # type: () -> int
        return jit.promote(self.flags & MODE_MASK)

    @try_inline
    def capacity(self, kind):
        # type: (int) -> int
        if kind == INTS:
            return len(unerase_ints(self.storage))
        if kind == FLOATS:
            return len(unerase_floats(self.storage))
        return len(unerase_objects(self.storage))

    @try_inline
    def item(self, kind, index):
        # type: (int, int) -> W_Root
        """For 0 <= index < size."""
        assert index >= 0
        if kind == INTS:
            return W_Int(unerase_ints(self.storage)[index])
        if kind == FLOATS:
            return W_Float(unerase_floats(self.storage)[index])
        return unerase_objects(self.storage)[index]

    @try_inline
    def put_item(self, kind, index, w_value):
        # type: (int, int, W_Root) -> None
        """For an index below the capacity, and a value that `kind` can hold."""
        assert index >= 0
        if kind == INTS:
            assert isinstance(w_value, W_Int)
            unerase_ints(self.storage)[index] = w_value.value
        elif kind == FLOATS:
            if isinstance(w_value, W_Float):
                unerase_floats(self.storage)[index] = w_value.value
            else:
                assert isinstance(w_value, W_Int)
                unerase_floats(self.storage)[index] = float(w_value.value)
        else:
            unerase_objects(self.storage)[index] = w_value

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
            self.size = index
            if kind == OBJECTS:
                self.put_item(OBJECTS, index, None)
                if index > 0 and self.item(OBJECTS, index - 1) is None:
                    self.trim_holes()
        else:
            if kind != OBJECTS:
                self.convert_array(OBJECTS, self.capacity(kind))
            self.put_item(OBJECTS, index, None)

    def trim_holes(self):
        # type: () -> None
        while self.size > 0 and self.item(OBJECTS, self.size - 1) is None:
            self.size -= 1

    def allocate_array(self, kind, capacity):
        # type: (int, int) -> None
        """Replaces the storage; `size` is left to the caller."""
        if jit.we_are_jitted() and capacity >= LARGE_ARRAY:
            self._allocate_by_call(kind, capacity)
        elif kind == INTS:
            self.storage = erase_ints([0] * capacity)
        elif kind == FLOATS:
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
        """Moves the items to new storage, of the same kind or a wider one."""
        old_kind = self.flags & KIND_MASK
        size = self.size
        if old_kind == UNDECIDED:
            self.allocate_array(kind, capacity)
        elif old_kind == OBJECTS:
            self.storage = erase_objects(resized(unerase_objects(self.storage), size, capacity))
        elif old_kind == INTS:
            ints = unerase_ints(self.storage)
            if kind == INTS:
                self.storage = erase_ints(resized(ints, size, capacity))
            else:
                self._refill(kind, capacity, ints, None)
        elif kind == FLOATS:
            self.storage = erase_floats(resized(unerase_floats(self.storage), size, capacity))
        else:
            self._refill(kind, capacity, None, unerase_floats(self.storage))

    def _refill(self, kind, capacity, ints, floats):
        # type: (int, int, List[int], List[float]) -> None
        # Filled on the side, so that running out of memory leaves the table as it was.
        wider = TableArray()
        wider.reset_array(self.flags)
        wider.allocate_array(kind, capacity)
        for i in range(self.size):
            w_number = W_Float(floats[i]) if ints is None else W_Int(ints[i])  # type: W_Number
            wider.put_item(kind, i, w_number)
        self.storage = wider.storage
        self.flags = wider.flags

    @jit.look_inside_iff(lambda self, items, count: is_short_constant(count))
    def fill_array(self, items, count):
        # type: (List[W_Root], int) -> None
        """Gives an empty array part the first `count` items, of which the last is not nil."""
        kind = UNDECIDED
        for i in range(count):
            kind = kind_to_hold(kind, items[i])
        self.allocate_array(kind, count)
        for i in range(count):
            self.put_item(kind, i, items[i])
        self.size = count
