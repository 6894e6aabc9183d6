"""Tables: raw reads and writes over the fields, the array part and the hash part.

- The hash part has no entry for the integer keys within the span of the array part. Without HOLES
  and HASHED_INTS, `size` is the length.
- Every write passes `begin_write`, or a guard on a shape or a mode that implies it.
"""
import math
from typing import List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import always_inline, dont_inline, try_inline
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.errors import Fault
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.slots import UNKNOWN, W_Gap, content_of, read_slot, unbox
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import borders, rehashing, table_growth, weakness
from interpreter.objects.tables.hash_part import FLOAT_KEY, INT_KEY, UNDECIDED_ENTRY, HashPart
from interpreter.objects.tables.shapes import ABSENT, HASHED, Shape
from interpreter.objects.tables.table_array import FIRST_CAPACITY, TableArray, kind_to_hold
from interpreter.objects.tables.table_flags import (
    FINALIZED, FROZEN, HAS_MODE, HASHED_INTS, HOLES, IDENTITY_SHIFT, IMMUTABLE, KIND_MASK,
    LEVEL_MASK, READ_ONLY, RESERVED_MASK, SHARED, SPAN_OF_ONE, UNDECIDED, VALUE_KEYS)
from interpreter.objects.values import W_Root, next_serial

INT_KEY_LIMIT = float(2 ** 62)


@try_inline
def is_int_key(value):
    # type: (float) -> bool
    return abs(value) < INT_KEY_LIMIT and float(int(value)) == value


@try_inline
def float_hash(value):
    # type: (float) -> int
    return intmask(float2longlong(value))


def check_key(w_key):
    # type: (W_Root) -> None
    if w_key is None:
        raise Fault("table index is nil")
    if isinstance(w_key, W_Float) and math.isnan(w_key.value):
        raise Fault("table index is NaN")


class W_Table(TableArray):
    _attrs_ = ["hash_part", "w_metatable"]

    @try_inline
    def __init__(self, shape):
        # type: (Shape) -> None
        self.reset_fields(shape)
        self.reset_array(0)
        self.hash_part = None  # type: HashPart
        self.w_metatable = None  # type: W_Table

    def type_name(self):
        # type: () -> str
        return "table"

    def identity(self):
        # type: () -> int
        if self.flags >> IDENTITY_SHIFT == 0:
            self.flags |= next_serial() << IDENTITY_SHIFT
        return self.flags >> IDENTITY_SHIFT

    def is_finalized(self):
        # type: () -> bool
        return bool(self.flags & FINALIZED)

    def mark_finalized(self):
        # type: () -> None
        self.flags |= FINALIZED

    # Levels

    def level(self):
        # type: () -> int
        return self.flags & LEVEL_MASK

    @try_inline
    def is_frozen(self):
        # type: () -> bool
        return bool(self.flags & READ_ONLY)

    def is_immutable(self):
        # type: () -> bool
        return bool(self.flags & IMMUTABLE)

    @try_inline
    def may_be_weak(self):
        # type: () -> bool
        return self.w_metatable is not None and bool(self.w_metatable.flags & HAS_MODE)

    def is_weak(self):
        # type: () -> bool
        return self.may_be_weak() and weakness.weakness_of(self) != 0

    def has_constant_contents(self):
        # type: () -> bool
        """Neither a program nor the collector can change its pairs. That ends only if a mutable
        metatable gets a `__mode`, and then `Runtime.invalidate_traces` is called."""
        return self.is_frozen() and not self.may_be_weak()

    def raise_level(self, level, read_only_shape):
        # type: (int, Shape) -> None
        self.shape = read_only_shape
        self.flags = self.flags & ~LEVEL_MASK | level | READ_ONLY

    def runs_newindex(self):
        # type: () -> bool
        return not self.is_immutable()

    def write_refusal(self):
        # type: () -> str
        if self.level() == FROZEN:
            return "attempt to modify a readonly table"
        return "attempt to modify an immutable object"

    @try_inline
    def check_writable(self):
        # type: () -> None
        if self.flags & READ_ONLY:
            raise Fault(self.write_refusal())

    @try_inline
    def begin_write(self):
        # type: () -> int
        """The gate: refuses a protected table, and unshares a lazy copy. Returns the mode."""
        mode = self.mode()
        if mode & (READ_ONLY | SHARED):
            self.check_writable()
            table_growth.unshare(self)
            mode &= ~SHARED
        return mode

    # Reads

    def get(self, w_key):
        # type: (W_Root) -> W_Root
        if isinstance(w_key, W_Int):
            return self.get_int(w_key.value)
        if isinstance(w_key, W_String):
            return self.get_string(w_key)
        if isinstance(w_key, W_Float):
            if is_int_key(w_key.value):
                return self.get_int(int(w_key.value))
            return self.get_hashed(float_hash(w_key.value), FLOAT_KEY)
        if w_key is None or self.hash_part is None:
            return None
        return self.hash_part.get_by_object(w_key)

    @try_inline
    def has_item(self, key):
        # type: (int) -> bool
        return r_uint(key - 1) < r_uint(self.size)

    def get_int(self, key):
        # type: (int) -> W_Root
        if self.has_item(key):
            return self.item(self.mode() & KIND_MASK, key - 1)
        return self.get_hashed(key, INT_KEY)

    @jit.dont_look_inside
    def get_string(self, w_key):
        # type: (W_String) -> W_Root
        """A trace that unboxed the value itself would need a bridge for each type of value."""
        w_stored = self.stored_without_calls(w_key)
        return self._search_string(w_key) if w_stored is UNKNOWN else unbox(w_stored)

    @always_inline
    def stored_without_calls(self, w_key):
        # type: (W_String) -> W_Root
        """A value, a number's box, or UNKNOWN."""
        slot = self.shape.find_without_calls(w_key)
        if slot >= 0:
            return content_of(self.load_slot(slot))
        if slot != HASHED:
            return None if slot == ABSENT else UNKNOWN
        part = self.hash_part
        if part is None:
            return None
        entry = part.find_without_calls(w_key)
        if entry >= 0:
            return part.stored_value(entry)
        return UNKNOWN if entry == UNDECIDED_ENTRY else None

    @dont_inline
    def _search_string(self, w_key):
        # type: (W_String) -> W_Root
        return self.get_located(self.shape.find_by_bytes(w_key), w_key)

    @try_inline
    def get_located(self, slot, w_key):
        # type: (int, W_String) -> W_Root
        """`slot` is what the shape's `find` says of w_key."""
        if slot >= 0:
            return read_slot(self.load_slot(slot))
        return None if slot == ABSENT else self.get_hashed(w_key.hash(), w_key)

    @try_inline
    def get_hashed(self, key_hash, w_key):
        # type: (int, W_Root) -> W_Root
        part = self.hash_part
        return None if part is None else part.get(key_hash, w_key)

    @try_inline
    def length(self):
        # type: () -> int
        size = self.size
        mode = self.mode()
        if mode & (HOLES | HASHED_INTS) and (
                mode & HOLES or size == self.capacity(mode & KIND_MASK)):
            return borders.border(self)
        return size

    # Writes

    def set(self, w_key, w_value, computed=True):
        # type: (W_Root, W_Root, bool) -> None
        if isinstance(w_key, W_Int):
            self.set_int(w_key.value, w_value)
        elif isinstance(w_key, W_String):
            self.set_string(w_key, w_value, computed)
        elif isinstance(w_key, W_Float) and is_int_key(w_key.value):
            self.set_int(int(w_key.value), w_value)
        else:
            mode = self.begin_write()
            check_key(w_key)
            if isinstance(w_key, W_Float):
                table_growth.set_hashed(self, float_hash(w_key.value), FLOAT_KEY, w_value)
            elif mode & VALUE_KEYS and isinstance(w_key, W_Table):
                self.hash_part.set_by_content(self, w_key, w_value)
            else:
                table_growth.set_hashed(self, w_key.identity(), w_key, w_value)

    @try_inline
    def replaces_item(self, key, w_value):
        # type: (int, W_Root) -> bool
        """False unless the key is sure to have a value, so that no metatable has a say."""
        mode = self.mode()
        if mode & (HOLES | READ_ONLY | SHARED) or not self.has_item(key):
            return False
        self.overwrite_item(mode & KIND_MASK, key - 1, w_value)
        return True

    def set_int(self, key, w_value):
        # type: (int, W_Root) -> None
        mode = self.begin_write()
        if self.has_item(key):
            self.overwrite_item(mode & KIND_MASK, key - 1, w_value)
        elif key - 1 == self.size:
            self._append(mode, w_value)
        elif w_value is not None and mode & HOLES and self._has_room_for(mode, key):
            self.put_past_end(key - 1, w_value)
        else:
            table_growth.set_outside_items(self, key, w_value)

    @try_inline
    def _has_room_for(self, mode, key):
        # type: (int, int) -> bool
        return r_uint(key - 1) < r_uint(self.capacity(mode & KIND_MASK))

    def _append(self, mode, w_value):
        # type: (int, W_Root) -> None
        size = self.size
        kind = mode & KIND_MASK
        capacity = self.capacity(kind)
        if (kind == UNDECIDED and capacity == 0 and
                not self.flags & (HOLES | HASHED_INTS | RESERVED_MASK)):
            if w_value is None:
                return
            kind = kind_to_hold(kind, w_value)
            self.allocate_array(kind, FIRST_CAPACITY)
            self.flags |= SPAN_OF_ONE
        elif size == capacity or (w_value is not None and kind_to_hold(kind, w_value) != kind):
            table_growth.set_outside_items(self, size + 1, w_value)
            return
        elif w_value is None:
            self.note_reached(size + 1)
            return
        self.put_item(kind, size, w_value)
        self.size = size + 1

    @try_inline
    def add_record_slot(self, extended, w_value):
        # type: (Shape, W_Root) -> None
        if self.flags & (KIND_MASK | HASHED_INTS) and w_value is not None:
            rehashing.before_new_field(self, extended.size - 1)
        self.append_slot(extended, w_value)

    @jit.dont_look_inside
    def set_string(self, w_key, w_value, computed=False):
        # type: (W_String, W_Root, bool) -> None
        """`computed` says that the key is data rather than a name in the program."""
        self.begin_write()
        shape = self.shape
        slot = shape.find(w_key)
        if slot == HASHED:
            part = self.hash_part
            entry = -1 if part is None else part.find_without_calls(w_key)
            if entry >= 0 and w_value is not None:
                part.store_at(entry, w_key, w_value)
            else:
                table_growth.set_hashed(self, w_key.hash(), w_key, w_value)
        elif slot == ABSENT or isinstance(self.load_slot(slot), W_Gap):
            # Nil adds a name, as the cached and compiled stores do, so `pairs` has one order.
            if w_value is not None or (not computed and shape.namespace is None):
                table_growth.add_field(self, w_key, slot, w_value, computed)
        elif shape.namespace is None:
            self.overwrite_record_slot(slot, self.load_slot(slot), w_value)
        else:
            self.binding_at(slot).write(w_value)

    def set_list(self, items, count):
        # type: (List[W_Root], int) -> None
        """Gives a new table the keys 1 .. count."""
        if count > 0:
            self.fill_array(items, count)
