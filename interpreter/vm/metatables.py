"""Finding and setting metatables."""
from rpython.rlib import jit

from interpreter.objects.cdata import W_Cdata, operations
from interpreter.objects.functions import W_Userdata
from interpreter.objects.immutable import snapshots
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import METATABLE_USE, METATABLE_USES_MASK
from interpreter.objects.values import W_Root
from interpreter.vm.collection import finalizers
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads

INDEX = intern("__index")
CALL = intern("__call")
LEN = intern("__len")
EQ = intern("__eq")
LT = intern("__lt")
LE = intern("__le")
CONCAT = intern("__concat")
GC = intern("__gc")
METATABLE = intern("__metatable")
TOSTRING = intern("__tostring")

# A program that makes classes without end must not make shapes, and bridges, without end.
MAX_CLASSES_OF_ONE_SHAPE = 256
MAX_CLASS_DEPTH = 8


def metatable_of(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Table
    if isinstance(w_value, W_Table):
        return loads.metatable(w_value)
    if isinstance(w_value, W_Userdata):
        return w_value.w_metatable
    if isinstance(w_value, W_Cdata):
        return operations().metatable(runtime, w_value)
    return runtime.type_metatable(w_value)


def metamethod(runtime, w_value, w_name):
    # type: (Runtime, W_Root, W_String) -> W_Root
    w_metatable = metatable_of(runtime, w_value)
    return None if w_metatable is None else loads.field(w_metatable, w_name)


def binary_metamethod(runtime, w_left, w_right, w_name):
    # type: (Runtime, W_Root, W_Root, W_String) -> W_Root
    w_handler = metamethod(runtime, w_left, w_name)
    return metamethod(runtime, w_right, w_name) if w_handler is None else w_handler


def is_protected(w_table):
    # type: (W_Table) -> bool
    w_metatable = loads.metatable(w_table)
    return w_metatable is not None and loads.field(w_metatable, METATABLE) is not None


def set_metatable(runtime, w_value, w_metatable):
    # type: (Runtime, W_Root, W_Table) -> None
    """Of any value, whether or not the old metatable is protected."""
    if isinstance(w_value, W_Table):
        set_table_metatable(runtime, w_value, w_metatable, True)
    elif isinstance(w_value, W_Userdata):
        if w_metatable is not None:
            _count_use(w_metatable)
            finalizers.register_userdata(runtime, w_value, w_metatable)
        w_value.w_metatable = w_metatable
    else:
        runtime.set_type_metatable(w_value, w_metatable)


def set_table_metatable(runtime, w_table, w_metatable, may_finalize):
    # type: (Runtime, W_Table, W_Table, bool) -> None
    w_table.check_writable()
    if w_metatable is not None:
        if runtime.snapshot_metatables:
            w_metatable = snapshots.snapshot(w_metatable)
        _count_use(w_metatable)
        if may_finalize and loads.field(w_metatable, GC) is not None:
            finalizers.register_table(runtime, w_table)
    w_table.w_metatable = w_metatable


def _count_use(w_metatable):
    # type: (W_Table) -> None
    """A metatable that several objects share is a class, and becomes a namespace."""
    uses = w_metatable.flags & METATABLE_USES_MASK
    if uses != METATABLE_USES_MASK:
        w_metatable.flags += METATABLE_USE
        if uses + METATABLE_USE == METATABLE_USES_MASK:
            make_class(w_metatable)


def make_class(w_metatable):
    # type: (W_Table) -> None
    _make_class(w_metatable, MAX_CLASS_DEPTH)


@jit.dont_look_inside
def _make_class(w_table, depth):
    # type: (W_Table, int) -> None
    shape = w_table.shape
    if shape.is_record() and shape.namespaces_made < MAX_CLASSES_OF_ONE_SHAPE:
        table_growth.make_namespace(w_table)
    if depth > 0:
        w_methods = w_table.get_string(INDEX)
        if isinstance(w_methods, W_Table):
            if w_methods is not w_table:
                _make_class(w_methods, 0)
            if w_methods.w_metatable is not None:
                _make_class(w_methods.w_metatable, depth - 1)
