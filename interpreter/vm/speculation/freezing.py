"""`ujit.immutable` in a trace: free for what is already immutable, and without a call for a small
table that the trace has just made, so that the table need never be allocated."""
from rpython.rlib import jit

from interpreter.objects.immutable import immutability
from interpreter.objects.slots import unbox
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import IMMUTABLE, KIND_MASK, OBJECTS
from interpreter.objects.values import W_Root, is_short_constant
from interpreter.vm.speculation import frozen

MAX_DEPTH = 4
MAX_FIELDS = 32


def is_immutable_table(w_table):
    # type: (W_Table) -> bool
    if frozen.folds(w_table) and frozen.flags(w_table) & IMMUTABLE:
        return True
    return w_table.is_immutable()


def make_immutable(w_value):
    # type: (W_Root) -> None
    if not mark_in_trace(w_value, True):
        immutability.make_immutable(w_value)


def mark_in_trace(w_value, passes_metatables):
    # type: (W_Root, bool) -> bool
    """False if it has left all the work to the caller."""
    if jit.we_are_jitted() and _is_traceable(w_value, MAX_DEPTH, passes_metatables):
        _mark(w_value)
        return True
    return False


@jit.unroll_safe
def _is_traceable(w_value, depth, passes_metatables):
    # type: (W_Root, int, bool) -> bool
    if not isinstance(w_value, W_Table):
        return not immutability.is_thread(w_value)
    if is_immutable_table(w_value):
        return True
    if depth == 0 or not jit.isvirtual(w_value):
        return False
    shape, size = w_value.shape, w_value.size
    if not (jit.isconstant(shape) and shape.is_record() and shape.size <= MAX_FIELDS and
            is_short_constant(size) and w_value.hash_part is None):
        return False
    for slot in range(shape.size):
        if not _is_traceable(unbox(w_value.load_slot(slot)), depth - 1, passes_metatables):
            return False
    if w_value.mode() & KIND_MASK == OBJECTS:
        for index in range(size):
            if not _is_traceable(w_value.item(OBJECTS, index), depth - 1, passes_metatables):
                return False
    return _is_traceable(w_value.w_metatable, depth - 1 if passes_metatables else 0, True)


@jit.unroll_safe
def _mark(w_value):
    # type: (W_Root) -> None
    if not isinstance(w_value, W_Table) or is_immutable_table(w_value):
        return
    shape = w_value.shape
    w_value.raise_level(IMMUTABLE, shape.as_read_only())
    for slot in range(shape.size):
        _mark(w_value.load_slot(slot))
    if w_value.mode() & KIND_MASK == OBJECTS:
        for index in range(w_value.size):
            _mark(w_value.item(OBJECTS, index))
    _mark(w_value.w_metatable)
