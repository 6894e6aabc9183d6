"""The functions of `table` that freeze and copy."""
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.immutable import frozen_copy, immutability, snapshots, value_map
from interpreter.objects.tables import table_copies
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, wrap_bool
from interpreter.stdlib.support.arguments import Table, Value
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import freezing, frozen

library = Library("table")


def check_unprotected(w_table, position):
    # type: (W_Table, int) -> None
    if metatables.is_protected(w_table):
        raise BadArgument(position, frozen_copy.PROTECTED_REFUSAL)


@library.function("freeze", args=[Table])
def freeze(w_table):
    # type: (W_Table) -> W_Root
    if w_table.is_frozen():
        raise BadArgument(1, "table is already frozen")
    check_unprotected(w_table, 1)
    immutability.freeze(w_table)
    return w_table


@library.function("isfrozen", args=[Table])
def isfrozen(w_table):
    # type: (W_Table) -> W_Root
    return wrap_bool(frozen.folds(w_table) or w_table.is_frozen())


@library.function("clone", args=[Table])
def clone(w_table):
    # type: (W_Table) -> W_Root
    check_unprotected(w_table, 1)
    return table_copies.clone(w_table)


@library.function("swap", args=[Table, Table])
def swap(w_left, w_right):
    # type: (W_Table, W_Table) -> W_Root
    check_unprotected(w_left, 1)
    check_unprotected(w_right, 2)
    table_copies.swap(w_left, w_right)
    return NO_VALUES


@library.function("snapshot", args=[Table])
def snapshot(w_table):
    # type: (W_Table) -> W_Root
    return snapshots.snapshot(w_table)


@library.function("frozencopy", args=[Value])
def frozencopy(w_value):
    # type: (W_Root) -> W_Root
    if not isinstance(w_value, W_Table):
        if immutability.is_thread(w_value):
            raise LibraryError(immutability.THREAD_REFUSAL)
        return w_value
    if freezing.is_immutable_table(w_value):
        return w_value
    try:
        return frozen_copy.frozen_copy(w_value)
    except frozen_copy.Refusal as refusal:
        if refusal.reason == frozen_copy.PROTECTED_REFUSAL:
            raise BadArgument(1, refusal.reason)
        raise LibraryError(refusal.reason)


@library.function("valuemap", args=[], stack_use=LEAF)
def valuemap(runtime):
    # type: (Runtime) -> W_Root
    w_map = runtime.new_table()
    value_map.use_value_keys(w_map)
    return w_map
