"""`#t` for a table with holes or with integer keys in its hash part.

Any border would be correct, but programs rely on the one that Lua 5.1 and LuaJIT both find. So
this search looks at the keys that theirs do.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.objects.tables.hash_part import INT_KEY
from interpreter.objects.tables.savings import savings
from interpreter.objects.tables.table_flags import HASHED_INTS, HOLES, KIND_MASK, READ_ONLY
from interpreter.objects.values import is_short_constant

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

MAX_DOUBLED_KEY = (1 << 31) - 3
# Each search pays for looking at this many items, to find tables whose holes have been filled.
ITEMS_PER_SEARCH = 4


def border(w_table):
    # type: (W_Table) -> int
    if jit.isvirtual(w_table) and is_short_constant(w_table.size) and w_table.hash_part is None:
        return _border_in_array(w_table, w_table.span())
    return _search(w_table)


@jit.dont_look_inside
def _search(w_table):
    # type: (W_Table) -> int
    if w_table.flags & (HOLES | READ_ONLY) == HOLES:
        savings.earn(ITEMS_PER_SEARCH)
        if savings.spend(w_table.size):
            w_table.close_holes()
    span = w_table.span()
    found = _border_in_array(w_table, span)
    if found == span and w_table.flags & HASHED_INTS:
        return _border_in_hash(w_table, span)
    return found


@jit.unroll_safe
def _border_in_array(w_table, span):
    # type: (W_Table, int) -> int
    kind, size = w_table.mode() & KIND_MASK, w_table.size
    if size == span and (span == 0 or not w_table.is_hole(kind, span - 1)):
        return span
    present, absent = 0, span
    while absent - present > 1:
        middle = (present + absent) >> 1
        if middle > size or w_table.is_hole(kind, middle - 1):
            absent = middle
        else:
            present = middle
    return present


def _is_hashed(w_table, key):
    # type: (W_Table, int) -> bool
    return w_table.get_hashed(key, INT_KEY) is not None


def _border_in_hash(w_table, span):
    # type: (W_Table, int) -> int
    present, absent = span, span + 1
    while _is_hashed(w_table, absent):
        present = absent
        absent *= 2
        if absent > MAX_DOUBLED_KEY:
            return _first_border(w_table)
    while absent - present > 1:
        middle = (present + absent) >> 1
        if _is_hashed(w_table, middle):
            present = middle
        else:
            absent = middle
    return present


def _first_border(w_table):
    # type: (W_Table) -> int
    key = 0
    while w_table.get_int(key + 1) is not None:
        key += 1
    return key
