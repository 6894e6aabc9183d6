"""LuaVela's `ujit.table`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.functions import LEAF
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables import table_copies, traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, is_short_constant, known_length, w_true
from interpreter.stdlib.support.arguments import Rest, Table, Value, between_arguments
from interpreter.stdlib.support.library import Library
from interpreter.vm.instructions import indexing
from interpreter.vm.runtime import Runtime

library = Library("ujit.table")


@jit.dont_look_inside
def _listed(runtime, w_table, wants_keys):
    # type: (Runtime, W_Table, bool) -> W_Table
    w_list = runtime.new_table()
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        w_list.set_int(w_list.length() + 1, w_key if wants_keys else w_value)
        position = traversal.next_position(w_table, position + 1)
    return w_list


@library.function("keys", args=[Table], stack_use=LEAF)
def keys(runtime, w_table):
    # type: (Runtime, W_Table) -> W_Root
    return _listed(runtime, w_table, True)


@library.function("values", args=[Table], stack_use=LEAF)
def values(runtime, w_table):
    # type: (Runtime, W_Table) -> W_Root
    return _listed(runtime, w_table, False)


@library.function("toset", args=[Table])
@jit.dont_look_inside
def toset(runtime, w_table):
    # type: (Runtime, W_Table) -> W_Root
    w_set = runtime.new_table()
    index = 1
    w_item = w_table.get_int(index)
    while w_item is not None:
        check_interrupt()
        w_set.set(w_item, w_true)
        index += 1
        w_item = w_table.get_int(index)
    return w_set


@library.function("shallowcopy", args=[Table])
def shallowcopy(w_table):
    # type: (W_Table) -> W_Root
    w_copy = table_copies.clone(w_table)
    w_copy.w_metatable = None
    return w_copy


@library.function("size", args=[Table])
def size(w_table):
    # type: (W_Table) -> W_Root
    return W_Int(traversal.count_pairs(w_table))


@library.function("rindex", args=[Value, Rest])
def rindex(runtime, w_value, path):
    # type: (Runtime, W_Root, List[W_Root]) -> W_Root
    return _follow(runtime, w_value, path, known_length(path))


@jit.look_inside_iff(lambda runtime, w_value, path, count: is_short_constant(count))
def _follow(runtime, w_value, path, count):
    # type: (Runtime, W_Root, List[W_Root], int) -> W_Root
    for i in range(count):
        if not isinstance(w_value, W_Table):
            return None
        between_arguments()
        w_value = indexing.index(runtime, w_value, path[i])
    return w_value
