"""The functions of `table` that freeze and copy."""
from interpreter.objects import immutability, table_copies
from interpreter.objects.errors import BadArgument
from interpreter.objects.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, wrap_bool
from interpreter.stdlib.arguments import Table
from interpreter.stdlib.library import Library
from interpreter.vm import metatables
from jit import frozen

library = Library("table")


def check_unprotected(w_table, position):
    # type: (W_Table, int) -> None
    if metatables.is_protected(w_table):
        raise BadArgument(position, "table has a protected metatable")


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
