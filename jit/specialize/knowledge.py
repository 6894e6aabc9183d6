"""What one residual may take for constant: frozen data, and what it then watches."""
from typing import Dict

from interpreter.bytecode.prototype import Variable
from interpreter.objects import kinds, watching
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_Function
from interpreter.objects.slots import UNKNOWN, VARIES
from interpreter.objects.strings.string import W_String, w_empty
from interpreter.objects.tables import table_growth, traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.code import Code
from interpreter.vm.speculation.frozen import most_pairs
from jit.specialize.values import is_frozen, kinds_of

MAX_ANCESTORS = 16
MAX_EXAMINED_PAIRS = 256


class Knowledge(object):
    """A question that has no constant answer gives UNKNOWN."""

    def __init__(self, code, validity):
        # type: (Code, watching.Validity) -> None
        self.code = code
        self.validity = validity
        self.met = {}  # type: Dict[W_Root, None]
        self.w_last_met = None  # type: W_Root
        self.data_size = 0  # the pairs of the frozen tables that have been read
        self.folds = 0
        self.w_handler = None  # type: W_Root
        self.w_heir = None  # type: W_Root

    def meet(self, w_object, size):
        # type: (W_Root, int) -> None
        if w_object is not self.w_last_met:
            self.w_last_met = w_object
            if w_object not in self.met:
                self.met[w_object] = None
                self.data_size += size

    def note_fold(self, w_table):
        # type: (W_Table) -> None
        self.folds += 1
        self.meet(w_table, most_pairs(w_table))

    def raw(self, w_table, w_key):
        # type: (W_Table, W_Root) -> W_Root
        if is_frozen(w_table):
            if w_table.flags & VALUE_KEYS and isinstance(w_key, W_Table):
                return UNKNOWN
            self.note_fold(w_table)
            return w_table.get(w_key)
        if not isinstance(w_key, W_String) or w_table.is_weak():
            return UNKNOWN
        if _is_table_of_functions(w_table):
            table_growth.make_namespace(w_table)
        slot = -1 if w_table.shape.namespace is None else w_table.shape.find(w_key)
        if slot < 0:
            return UNKNOWN
        w_binding = w_table.binding_at(slot)
        if w_binding.w_constant is VARIES or w_binding.w_constant is None:
            return UNKNOWN
        w_binding.watch(self.validity)
        return w_binding.w_constant

    def metamethod(self, w_value, w_name):
        # type: (W_Root, W_String) -> W_Root
        if isinstance(w_value, W_String):
            w_metatable = self.code.runtime.type_metatable(w_value)
        elif is_frozen(w_value):
            assert isinstance(w_value, W_Table)
            w_metatable = w_value.w_metatable
        else:
            return UNKNOWN
        return None if w_metatable is None else self.raw(w_metatable, w_name)

    def index(self, w_object, w_key):
        # type: (W_Root, W_Root) -> W_Root
        """If the search ends at a function, that is left in `w_handler`, for `w_heir`."""
        self.w_handler = self.w_heir = None
        if isinstance(w_object, W_String):
            return self.string_method(w_key)
        for _ in range(MAX_ANCESTORS):
            if not isinstance(w_object, W_Table):
                break
            w_value = self.raw(w_object, w_key)
            if w_value is not None:
                return w_value
            w_handler = self.metamethod(w_object, metatables.INDEX)
            if w_handler is None:
                return None
            if isinstance(w_handler, W_Function):
                self.w_handler, self.w_heir = w_handler, w_object
            w_object = w_handler
        return UNKNOWN

    def string_method(self, w_key):
        # type: (W_Root) -> W_Root
        sandbox = self.code.sandbox
        w_methods = (self.metamethod(w_empty, metatables.INDEX) if sandbox is None
                     else sandbox.w_string_methods)
        w_method = self.raw(w_methods, w_key) if isinstance(w_methods, W_Table) else UNKNOWN
        return UNKNOWN if w_method is None else w_method

    def content(self, w_cell, variable):
        # type: (W_Cell, Variable) -> W_Root
        return self.first_value(variable, w_cell.read(variable))

    def first_value(self, variable, w_value):
        # type: (Variable, W_Root) -> W_Root
        """The value that a cell has been given, if it keeps that."""
        if variable.reassigned or w_value is None:
            return UNKNOWN
        variable.watches_nil |= bool(kinds_of(w_value) & kinds.NIL)
        variable.watchers = watching.added(variable.watchers, self.validity)
        return w_value

    def relies_on_closures(self, code):
        # type: (Code) -> bool
        """That they keep their cells and environments, unless one has failed to."""
        assumptions = code.assumptions
        assumptions.watchers = watching.added(assumptions.watchers, self.validity)
        return not assumptions.alters_closures


def _is_table_of_functions(w_table):
    # type: (W_Table) -> bool
    shape = w_table.shape
    if not shape.is_record() or shape.is_sparse or shape.size == 0:
        return False
    for slot in range(shape.size):
        if not isinstance(w_table.load_slot(slot), W_Function):
            return False
    return True


def peek(w_object, w_key):
    # type: (W_Root, W_Root) -> W_Root
    """What indexing gives at present, or UNKNOWN if that would raise an error or run code."""
    for _ in range(MAX_ANCESTORS):
        if not isinstance(w_object, W_Table) or w_object.flags & VALUE_KEYS:
            break
        w_value = w_object.get(w_key)
        if w_value is not None or w_object.w_metatable is None:
            return w_value
        w_object = w_object.w_metatable.get_string(metatables.INDEX)
        if w_object is None:
            return None
    return UNKNOWN


def kinds_of_items(w_table, any_kind):
    # type: (W_Table, int) -> int
    """Those that a load from a frozen table can give."""
    if most_pairs(w_table) > MAX_EXAMINED_PAIRS:
        return any_kind
    found = kinds.NIL
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        found |= kinds.kind_of(traversal.value_at(w_table, position))
        position = traversal.next_position(w_table, position + 1)
    return found
