"""Turning a table into a weak one, and back."""
from rpython.rlib import jit

from interpreter.objects.immutable import value_map
from interpreter.objects.strings.string import W_String
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables import table_growth, traversal
from interpreter.objects.tables.hash_part import MIN_CAPACITY
from interpreter.objects.tables.shapes import MODE
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import (
    HOLES, METATABLE_USE, METATABLE_USES_MASK, PARTS_MASK, SHARED, UNDECIDED, VALUE_KEYS, WEAK,
    WEAK_OBJECTS)
from interpreter.objects.tables.weak_part import WEAK_KEYS, WEAK_VALUES, WeakPart
from interpreter.objects.values import W_Root
from interpreter.process import attention


def weakness_of(w_table):
    # type: (W_Table) -> int
    part = w_table.hash_part
    return part.weakness if isinstance(part, WeakPart) else 0


def weakness_in(w_mode):
    # type: (W_Root) -> int
    if not isinstance(w_mode, W_String):
        return 0
    mode = before_zero_byte(w_mode.text())
    return (WEAK_KEYS if "k" in mode else 0) | (WEAK_VALUES if "v" in mode else 0)


def note_late_mode(w_metatable, w_mode):
    # type: (W_Table, W_Root) -> None
    """Before `__mode` is stored in a table that has been made a metatable."""
    if weakness_in(w_mode) == weakness_in(w_metatable.get_string(MODE)):
        return
    if (w_metatable.w_metatable is w_metatable and
            w_metatable.flags & METATABLE_USES_MASK == METATABLE_USE):
        apply_mode(w_metatable, w_mode)
    else:
        w_metatable.shape.tree.founder.has_late_modes = True
        attention.raise_flag()


@jit.dont_look_inside
def apply_mode(w_table, w_mode):
    # type: (W_Table, W_Root) -> None
    """Stores the same pairs as `__mode` says. That is no write, so any level allows it."""
    weakness = weakness_in(w_mode)
    if weakness == weakness_of(w_table):
        return
    w_moved = W_Table(w_table.shape.tree.dictionary)
    if w_table.flags & VALUE_KEYS:
        value_map.use_value_keys(w_moved, weakness)
    elif weakness != 0:
        w_moved.hash_part = WeakPart(MIN_CAPACITY, weakness)
    if weakness != 0:
        w_moved.flags |= WEAK | (HOLES if weakness & WEAK_VALUES else 0)
    w_moved.allocate_array(WEAK_OBJECTS if weakness & WEAK_VALUES else UNDECIDED, w_table.span())
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        w_moved.set(w_key, w_value)
        position = traversal.next_position(w_table, position + 1)
    table_growth.drop_fields(w_table)
    w_table.flags = w_table.flags & ~(PARTS_MASK | SHARED) | w_moved.flags & PARTS_MASK
    w_table.size = w_moved.size
    w_table.storage = w_moved.storage
    w_table.hash_part = w_moved.hash_part
