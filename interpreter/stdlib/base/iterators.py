"""`next`, `pairs` and `ipairs`. A `for` loop recognises their iterators, and does not call them."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.functions import LEAF, W_Next, W_NextItem
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values
from interpreter.stdlib.support.arguments import Arguments, Int, Table, Value, argument, wrong_type
from interpreter.stdlib.support.library import Library, builtin_class
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.runtime import Runtime, RuntimeState
from interpreter.vm.speculation import frozen, loads

library = Library("_G")

PAIRS, IPAIRS = intern("__pairs"), intern("__ipairs")


@jit.elidable
def _constant_int(value):
    # type: (int) -> W_Root
    return W_Int(value)


def next_(w_table, w_key):
    # type: (W_Table, W_Root) -> W_Root
    if frozen.folds(w_table) and isinstance(w_key, W_Int) and jit.isconstant(w_key.value):
        w_key = _constant_int(w_key.value)  # a join keeps only the value
    if frozen.folds_key(w_table, w_key):
        position = frozen.next_position(w_table, frozen.position_after(w_table, w_key))
        if position == traversal.END:
            return None
        return W_Values([frozen.key_at(w_table, position), frozen.value_at(w_table, position)])
    position = traversal.next_position(w_table, traversal.position_after(w_table, w_key))
    if position == traversal.END:
        return None
    w_key, w_value = traversal.pair_at(w_table, position)
    return W_Values([w_key, w_value])


def next_item(w_table, index):
    # type: (W_Table, int) -> W_Root
    w_value = loads.int_item(w_table, index + 1)
    return NO_VALUES if w_value is None else W_Values([W_Int(index + 1), w_value])


_Next = builtin_class(next_, [Table, Value], base=W_Next)
_NextItem = builtin_class(next_item, [Table, Int], base=W_NextItem)


class _Iterators(RuntimeState):
    _immutable_fields_ = ["w_next", "w_next_item"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_next = _Next()
        self.w_next_item = _NextItem()


@library.function("pairs", args=[Arguments], stack_use=LEAF)
def pairs(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_table = argument(arguments, 1)
    if not isinstance(w_table, W_Table):
        return _iterate_cdata(runtime, arguments, PAIRS)
    return W_Values([runtime.state(_Iterators).w_next, w_table, None])


@library.function("ipairs", args=[Arguments], stack_use=LEAF)
def ipairs(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_table = argument(arguments, 1)
    if not isinstance(w_table, W_Table):
        return _iterate_cdata(runtime, arguments, IPAIRS)
    return W_Values([runtime.state(_Iterators).w_next_item, w_table, W_Int(0)])


def _iterate_cdata(runtime, arguments, w_name):
    # type: (Runtime, List[W_Root], W_String) -> W_Root
    """No other value has these metamethods."""
    w_value = argument(arguments, 1)
    if isinstance(w_value, W_Cdata):
        w_handler = metatables.metamethod(runtime, w_value, w_name)
        if w_handler is not None:
            return calls.call(runtime, w_handler, [w_value])
    raise wrong_type(arguments, 1, "table")


def fill(runtime, w_globals):
    # type: (Runtime, W_Table) -> None
    w_globals.set_string(intern("next"), runtime.state(_Iterators).w_next)
    library.fill(w_globals)
