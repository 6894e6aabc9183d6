"""Raw table reads in traces: folded to a constant where that is possible, guarded where not."""
from rpython.rlib import jit

from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.slots import W_Binding
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table, is_int_key
from interpreter.objects.values import W_Root
from interpreter.vm.feedback.sites import FieldSite, Site
from interpreter.vm.speculation import frozen, slot_cache
from interpreter.vm.speculation.guessing import guess_shape


@jit.elidable
def _namespace_shape(w_table):
    # type: (W_Table) -> Shape
    """If the table stops being a namespace, its bindings and its version invalidate the trace."""
    return None if w_table.shape.namespace is None else w_table.shape


@jit.elidable
def binding(shape, slot):
    # type: (Shape, int) -> W_Binding
    return shape.namespace.table_reference().binding_at(slot)


@jit.elidable
def _may_be_weak(shape):
    # type: (Shape) -> bool
    """Either answer is correct, but a trace keeps the value of a binding alive."""
    return shape.namespace.table_reference().may_be_weak()


def field_in_shape(w_table, shape, w_key):
    # type: (W_Table, Shape, W_String) -> W_Root
    """For a constant shape and key."""
    slot = shape.find_settled(w_key)
    if shape.namespace is None:
        return w_table.get_located(slot, w_key)
    # An invalidated trace exits at one of these tests, with a shape and a slot that are stale.
    if slot >= 0:
        w_binding = binding(shape, slot)
        if not w_binding.is_retired() and not _may_be_weak(shape):
            return w_binding.read()
    elif jit.isconstant(jit.promote(shape.namespace.absence_of(w_key).version)):
        return None
    return w_table.get_string(w_key)


def field(w_table, w_key):
    # type: (W_Table, W_String) -> W_Root
    """A constant key, where there is no site. The interpreter may call it too."""
    if not jit.we_are_jitted():
        return w_table.get_located(w_table.shape.find(w_key), w_key)
    if frozen.folds(w_table):
        return frozen.get(w_table, w_key)
    shape = known_shape(w_table)
    if shape is None:
        return slot_cache.get(w_table, w_key)
    return field_in_shape(w_table, shape, w_key)


def known_shape(w_table):
    # type: (W_Table) -> Shape
    """A constant shape that is good for reading, or None."""
    shape = _namespace_shape(w_table) if jit.isconstant(w_table) else None
    return guess_shape(w_table.shape) if shape is None else shape


def field_at_site(site, w_table):
    # type: (FieldSite, W_Table) -> W_Root
    """`w_table` has been through `site.speculate`."""
    w_key = site.w_key
    if frozen.folds(w_table):
        site.note_fold()
        return frozen.get(w_table, w_key)
    shape = _namespace_shape(w_table) if jit.isconstant(w_table) else None
    if shape is None:
        shape = site.profile().known_shape(w_table)
        if shape is None:
            return slot_cache.get(w_table, w_key)
        site.observe(w_table)
    return field_in_shape(w_table, shape, w_key)


def item_at_site(site, w_table, w_key):
    # type: (Site, W_Table, W_Root) -> W_Root
    """Any key. `w_table` has been through `site.speculate`."""
    if frozen.folds(w_table):
        return _frozen_item(site, w_table, w_key)
    w_value = item(w_table, w_key)
    site.observe(w_table)
    return w_value


def item(w_table, w_key):
    # type: (W_Table, W_Root) -> W_Root
    """Any key, where there is no site. The interpreter may call it too."""
    if jit.we_are_jitted():
        if isinstance(w_key, W_Int):
            return int_item(w_table, w_key.value)
        if jit.isconstant(w_key):
            if isinstance(w_key, W_String):
                return field(w_table, w_key)
            if frozen.folds_key(w_table, w_key):
                return frozen.get(w_table, w_key)
    return w_table.get(w_key)


def int_item(w_table, key):
    # type: (W_Table, int) -> W_Root
    if jit.isconstant(key) and frozen.folds(w_table):
        return frozen.get_int(w_table, key)
    return w_table.get_int(key)


def length(w_table):
    # type: (W_Table) -> int
    return frozen.length(w_table) if frozen.folds(w_table) else w_table.length()


def length_at_site(site, w_table):
    # type: (Site, W_Table) -> int
    """`w_table` has been through `site.speculate`."""
    if frozen.folds(w_table):
        site.note_fold()
        return frozen.length(w_table)
    size = w_table.length()
    site.observe(w_table)
    return size


def metatable(w_table):
    # type: (W_Table) -> W_Table
    return frozen.metatable(w_table) if frozen.folds(w_table) else w_table.w_metatable


def _frozen_item(site, w_table, w_key):
    # type: (Site, W_Table, W_Root) -> W_Root
    site.note_fold()
    if isinstance(w_key, W_Int):
        return int_item(w_table, w_key.value)
    if isinstance(w_key, W_Float) and is_int_key(w_key.value):
        return int_item(w_table, int(w_key.value))
    if frozen.folds_key(w_table, w_key):
        return frozen.get(w_table, w_key)
    if isinstance(w_key, W_String):
        w_constant = site.profile().known_key(w_key)
        if w_constant is not None:
            return frozen.get(w_table, w_constant)
        directory = frozen.directory(w_table)
        if directory is not None:
            return directory.get(w_key)
    return w_table.get(w_key)


def sample_frozen_item(site, w_table, w_key, w_value):
    # type: (Site, W_Table, W_Root, W_Root) -> None
    """For the interpreter. A bridge for each key pays only if more can fold after the load."""
    site.speculate(w_table)
    if isinstance(w_key, W_String) and (
            isinstance(w_value, W_Table) or isinstance(w_value, W_Function)):
        site.profile().observe_key(w_key)
