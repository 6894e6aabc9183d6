"""Loads a constant key from tables of many shapes, without a search or a guard on the shape.

Each key that is loaded like this has a number, and each shape remembers its slots by those numbers.
Often the slot is the same in all shapes, and one guard makes it a constant. Otherwise the load is
a call, since each way to a slot would need bridges of its own.
"""
from typing import Dict

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import widen
from rpython.rtyper.lltypesystem import rffi

from interpreter.objects.slots import read_slot
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import (
    ABSENT, CACHED_SLOTS, HASHED, MAX_KEY_LENGTH, NO_CACHED_SLOTS, Shape)
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.speculation.guessing import constant_while_tracing

# An entry has the upper part of a number above a slot, which is offset so that it is never 0.
SLOT_OFFSET = 1 - HASHED
MAX_NUMBER = (1 << 16) - 1
NO_NUMBER = -1


class _Numbers(object):
    def __init__(self):
        # type: () -> None
        self.of_keys = {}  # type: Dict[str, int]


_numbers = _Numbers()


def get(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    number = _number_of(w_key)
    if number == NO_NUMBER:
        return w_table.get_string(w_key)
    usual = _traced_entry(w_table.shape, w_key, number)
    if usual >= SLOT_OFFSET + ABSENT and _entry(w_table.shape, number) == usual:
        return w_table.get_located(usual - SLOT_OFFSET, w_key)
    return _load(w_table, w_key, number)


@try_inline
def _entry(shape, number):
    # type: (Shape, int) -> int
    """An offset slot if the shape has one for the number; otherwise 0 or CACHED_SLOTS and more."""
    return widen(shape.cached_slots[number & (CACHED_SLOTS - 1)]) ^ _tag(number)


_traced_entry = constant_while_tracing(
    lambda shape, w_key, number: _remember(shape, w_key, number) + SLOT_OFFSET, 0)


@jit.dont_look_inside
def _load(w_table, w_key, number):
    # type: (W_Table, W_String, int) -> W_Root
    shape = w_table.shape
    entry = _entry(shape, number)
    slot = entry - SLOT_OFFSET if 0 < entry < CACHED_SLOTS else _remember(shape, w_key, number)
    if slot >= 0:
        return read_slot(w_table.load_slot(slot))
    return None if slot == ABSENT else w_table.get_string(w_key)


def _tag(number):
    # type: (int) -> int
    return number & ~(CACHED_SLOTS - 1)


@jit.elidable
def _number_of(w_key):
    # type: (W_String) -> int
    number = _numbers.of_keys.get(w_key.text(), NO_NUMBER)
    count = len(_numbers.of_keys)
    if number == NO_NUMBER and w_key.length() <= MAX_KEY_LENGTH and count <= MAX_NUMBER:
        number = _numbers.of_keys[w_key.text()] = count
    return number


def _remember(shape, w_key, number):
    # type: (Shape, W_String, int) -> int
    """A namespace may get the key later, so it is searched each time, as a dictionary is."""
    slot = shape.find(w_key) if shape.is_record() else HASHED
    if shape.cached_slots is NO_CACHED_SLOTS:
        shape.cached_slots = NO_CACHED_SLOTS[:]
    shape.cached_slots[number & (CACHED_SLOTS - 1)] = rffi.cast(
        rffi.USHORT, _tag(number) | slot + SLOT_OFFSET)
    return slot
