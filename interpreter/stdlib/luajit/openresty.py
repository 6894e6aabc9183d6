"""The modules `table.*` of OpenResty's LuaJIT."""
import math

from rpython.rlib import jit

from interpreter.objects.numbers import W_Number
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, wrap_bool
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import Table
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.ujit import ujit_tablelib
from interpreter.vm.runtime import Runtime

library = Library("table")
# It drops the metatable, so it is only a module: the field of that name keeps it.
modules = Library("table")

library.function("nkeys", args=[Table])(ujit_tablelib.size)
modules.function("clone", args=[Table])(ujit_tablelib.shallowcopy)


@library.function("isempty", args=[Table])
def isempty(w_table):
    # type: (W_Table) -> W_Root
    return wrap_bool(traversal.next_position(w_table, 0) == traversal.END)


@library.function("isarray", args=[Table])
@jit.dont_look_inside
def isarray(w_table):
    # type: (W_Table) -> W_Root
    """Whether all keys are whole numbers, of any sign."""
    position = traversal.next_position(w_table, w_table.size)
    while position != traversal.END:
        w_key, _ = traversal.pair_at(w_table, position)
        if not isinstance(w_key, W_Number) or math.floor(w_key.as_float()) != w_key.as_float():
            return wrap_bool(False)
        position = traversal.next_position(w_table, position + 1)
    return wrap_bool(True)


def offer_modules(runtime):
    # type: (Runtime) -> None
    for each in [library, modules]:
        w_functions = each.new_table(runtime)
        for w_name, _ in each.members:
            preloading.offer(runtime, "table." + w_name.text(), w_functions.get_string(w_name))
