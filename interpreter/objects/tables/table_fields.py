"""The part of a table that holds the values of the keys in its shape.

The first slots lie in the table itself. In a record, the length of `overflow` follows from the
shape, so a trace never has to read it.
"""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.slots import W_Binding, W_Gap, replacement, stored_in_box, unbox
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.values import W_Root, copy_values

INLINE_SLOTS = 4
OVERFLOW_STEP = 4


def overflow_length(slot_count):
    # type: (int) -> int
    return (slot_count - INLINE_SLOTS + OVERFLOW_STEP - 1) & ~(OVERFLOW_STEP - 1)


class TableFields(W_Root):
    _attrs_ = ["shape", "w_slot0", "w_slot1", "w_slot2", "w_slot3", "overflow"]

    @try_inline
    def reset_fields(self, shape):
        # type: (Shape) -> None
        self.shape = shape
        self.w_slot0 = None  # type: W_Root
        self.w_slot1 = None  # type: W_Root
        self.w_slot2 = None  # type: W_Root
        self.w_slot3 = None  # type: W_Root
        self.overflow = None  # type: List[W_Root]

    def reserve_slots(self, shape):
        # type: (Shape) -> None
        """Gives a table without fields the keys of a record shape, all nil."""
        self.shape = shape
        if shape.size > INLINE_SLOTS:
            self.overflow = [None] * overflow_length(shape.size)

    def field_count(self):
        # type: () -> int
        """With those that have been set to nil."""
        return self._count_filled() if self.shape.is_sparse else self.shape.key_count()

    @jit.dont_look_inside
    def _count_filled(self):
        # type: () -> int
        count = 0
        for slot in range(self.shape.size):
            count += int(not isinstance(self.load_slot(slot), W_Gap))
        return count

    @try_inline
    def load_slot(self, slot):
        # type: (int) -> W_Root
        """What is stored, which may be a W_Indirect."""
        if slot < 2:
            return self.w_slot0 if slot == 0 else self.w_slot1
        if slot < INLINE_SLOTS:
            return self.w_slot2 if slot == 2 else self.w_slot3
        index = slot - INLINE_SLOTS
        assert index >= 0
        return self.overflow[index]

    @try_inline
    def store_slot(self, slot, w_stored):
        # type: (int, W_Root) -> None
        if slot >= INLINE_SLOTS:
            index = slot - INLINE_SLOTS
            assert index >= 0
            self.overflow[index] = w_stored
        elif slot == 0:
            self.w_slot0 = w_stored
        elif slot == 1:
            self.w_slot1 = w_stored
        elif slot == 2:
            self.w_slot2 = w_stored
        else:
            self.w_slot3 = w_stored

    @try_inline
    def overwrite_record_slot(self, slot, w_old, w_value):
        # type: (int, W_Root, W_Root) -> None
        if not stored_in_box(w_old, w_value):
            self.store_slot(slot, replacement(w_old, w_value))

    def binding_at(self, slot):
        # type: (int) -> W_Binding
        w_binding = self.load_slot(slot)
        assert isinstance(w_binding, W_Binding)
        return w_binding

    def clear_slot(self, slot):
        # type: (int) -> None
        """Stores nil."""
        if self.shape.namespace is not None:
            self.binding_at(slot).write(None)
        elif not isinstance(self.load_slot(slot), W_Gap):
            self.store_slot(slot, None)

    def append_slot(self, extended, w_value):
        # type: (Shape, W_Root) -> None
        slot = extended.size - 1
        if slot >= INLINE_SLOTS and slot % OVERFLOW_STEP == 0:
            self.grow_overflow(slot - INLINE_SLOTS, overflow_length(extended.size))
        self.store_slot(slot, w_value)
        self.shape = extended

    def grow_overflow(self, used, length):
        # type: (int, int) -> None
        overflow = [None] * length  # type: List[W_Root]
        if used > 0:
            copy_values(self.overflow, 0, overflow, 0, used)
        self.overflow = overflow

    def copy_record_from(self, source):
        # type: (TableFields) -> None
        self.reserve_slots(source.shape.as_writable())
        for slot in range(source.shape.size):
            self.store_slot(slot, unbox(source.load_slot(slot)))
