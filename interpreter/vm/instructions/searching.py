"""Finds a string key without a call or an allocation, so that no caller has to save anything.

The result is a value, a number's box, or UNKNOWN if it would take more: a hash, a comparison of
bytes, a function, or a frozen metatable, which the JIT wants to hear of.
"""
from rpython.rlib.objectmodel import always_inline, dont_inline

from interpreter.objects.slots import UNKNOWN, content_of
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.metatables import INDEX

MAX_ANCESTORS = 8


@dont_inline
def find(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    """It follows `__index` tables."""
    for _ in range(MAX_ANCESTORS):
        w_stored = w_table.stored_without_calls(w_key)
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
    if slot < 0:
        return _find_index_handler(w_metatable)
    return content_of(w_metatable.load_slot(slot))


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
    return w_table.stored_without_calls(w_key)
