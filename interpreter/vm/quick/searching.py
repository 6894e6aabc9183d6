"""Finds a string key without a call or an allocation, so that no caller has to save anything.

The result is a value, a number's box, or UNKNOWN if it would take more: a hash, a comparison of
bytes, a weak table, a function, or a frozen metatable, which the JIT wants to hear of.
"""
from rpython.rlib.objectmodel import always_inline, dont_inline

from interpreter.objects.slots import W_Binding, W_Gap, W_Indirect
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import ABSENT, HASHED
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS, WEAK
from interpreter.objects.values import W_Marker, W_Root
from interpreter.vm.metatables import INDEX

UNKNOWN = W_Marker()
MAX_ANCESTORS = 8


@dont_inline
def find(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    """It follows `__index` tables."""
    for _ in range(MAX_ANCESTORS):
        w_stored = _stored(w_table, w_key)
        w_metatable = w_table.w_metatable
        if w_stored is not None or w_metatable is None:
            return w_stored
        if w_metatable.is_frozen():
            break
        w_handler = _index_handler(w_metatable)
        if not isinstance(w_handler, W_Table):
            return None if w_handler is None else UNKNOWN
        w_table = w_handler
    return UNKNOWN


@always_inline
def _index_handler(w_metatable):
    # type: (W_Table) -> W_Root
    slot = w_metatable.shape.index_slot
    return _in_slot(w_metatable, slot) if slot >= 0 else _find_index_handler(w_metatable)


@dont_inline
def _find_index_handler(w_metatable):
    # type: (W_Table) -> W_Root
    w_metatable.shape.index_slot = w_metatable.shape.find_without_calls(INDEX)
    return find_raw(w_metatable, INDEX)


@dont_inline
def find_in_index(w_metatable, w_key):
    # type: (W_Table, W_String) -> W_Root
    """For an object that has no keys of its own."""
    w_handler = _index_handler(w_metatable)
    return find(w_handler, w_key) if isinstance(w_handler, W_Table) else UNKNOWN


@dont_inline
def find_raw(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    return _stored(w_table, w_key)


@always_inline
def _stored(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    slot = w_table.shape.find_without_calls(w_key)
    if slot >= 0:
        return _in_slot(w_table, slot)
    if slot == HASHED and w_key.cached_hash != 0:
        return _hashed(w_table, w_key.cached_hash, w_key)
    return None if slot == ABSENT else UNKNOWN


@always_inline
def _in_slot(w_table, slot):
    # type: (W_Table, int) -> W_Root
    w_stored = w_table.load_slot(slot)
    if isinstance(w_stored, W_Indirect):
        if isinstance(w_stored, W_Binding):
            return w_stored.w_stored
        if isinstance(w_stored, W_Gap):
            return None
    return w_stored


@always_inline
def _hashed(w_table, key_hash, w_key):
    # type: (W_Table, int, W_String) -> W_Root
    part = w_table.hash_part
    if w_table.flags & (WEAK | VALUE_KEYS):
        return UNKNOWN
    place = -1 if part is None else part.place_with_hash(key_hash, -1)
    if place < 0:
        return None
    w_found = part.stored_key(place)
    if w_found is w_key or isinstance(w_found, W_String) and w_found.is_kin(w_key):
        return part.stored_value(place)
    return UNKNOWN
