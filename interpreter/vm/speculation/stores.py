"""Writes to a field of a known shape. Each returns False to leave the write to the general path."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.slots import W_Gap, replacement, stored_in_box
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.shapes import ABSENT, Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.speculation import loads

NEWINDEX = intern("__newindex")


@try_inline
def newindex_handler(w_table):
    # type: (W_Table) -> W_Root
    w_metatable = w_table.w_metatable
    return None if w_metatable is None else loads.field(w_metatable, NEWINDEX)


def field_in_shape(w_table, shape, w_key, w_value, computed):
    # type: (W_Table, Shape, W_String, W_Root, bool) -> bool
    """For traces: the key is a constant, and the shape is one or is None."""
    if shape is None or shape.read_only:
        return False
    slot = shape.find_settled(w_key)
    extended = None
    if slot == ABSENT and shape.namespace is None and not (
            computed and (w_value is None or shape.leads_to_sparse())):
        extended = shape.extended(w_key, computed)
    return located_field(w_table, shape, slot, extended, w_value)


@try_inline
def located_field(w_table, shape, slot, extended, w_value):
    # type: (W_Table, Shape, int, Shape, W_Root) -> bool
    """For a writable shape. Even nil adds the key, so that objects of one class share a shape."""
    if slot < 0:
        if extended is None or newindex_handler(w_table) is not None:
            return False
        w_table.add_record_slot(extended, w_value)
    elif shape.namespace is None:
        w_old = w_table.load_slot(slot)
        if shape.is_sparse and isinstance(w_old, W_Gap):
            return False
        if stored_in_box(w_old, w_value):
            return True
        if (w_table.w_metatable is not None and w_old is None and
                newindex_handler(w_table) is not None):
            return False
        w_table.store_slot(slot, replacement(w_old, w_value))
    else:
        w_binding = loads.binding(shape, slot) if jit.we_are_jitted() else w_table.binding_at(slot)
        if w_table.w_metatable is not None and w_binding.read() is None:
            return False
        w_binding.write(w_value)
    return True
