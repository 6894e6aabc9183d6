"""`==`, `<` and `<=`, with their metamethods."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.cdata import either_is_cdata, operations
from interpreter.objects.equality import raw_equals
from interpreter.objects.errors import Fault
from interpreter.objects.functions import W_Userdata
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.objects.strings.long_texts import precedes
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, decided, first, is_true, type_name, wrap_bool
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.frame import StackEntry, Yield
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads


@try_inline
def equals(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if jit.we_are_jitted() and w_right is None and w_left is not None:
        # No guard on a class would stop a NULL from a call that has only just loaded the FFI.
        jit.promote(runtime.epoch)
    if runtime.may_have_cdata() and either_is_cdata(w_left, w_right):
        return operations().are_equal(runtime, w_left, w_right)
    if isinstance(w_right, W_Table) or isinstance(w_right, W_Userdata):
        return w_left is w_right or _objects_are_equal(runtime, w_left, w_right)
    return raw_equals(w_left, w_right)


def _objects_are_equal(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if w_left is None or w_left.type_name() != w_right.type_name():
        return False
    w_handler = _shared_metamethod(runtime, w_left, w_right, metatables.EQ)
    return w_handler is not None and _ask(runtime, w_handler, w_left, w_right)


def _shared_metamethod(runtime, w_left, w_right, w_name):
    # type: (Runtime, W_Root, W_Root, W_String) -> W_Root
    w_metatable = metatables.metatable_of(runtime, w_left)
    w_handler = None if w_metatable is None else loads.field(w_metatable, w_name)
    if w_handler is None or raw_equals(metatables.metamethod(runtime, w_right, w_name), w_handler):
        return w_handler
    return None


def _ask(runtime, w_handler, w_left, w_right):
    # type: (Runtime, W_Root, W_Root, W_Root) -> bool
    return is_true(calls.call_metamethod(runtime, w_handler, w_left, w_right))


@try_inline
def less_than(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if isinstance(w_left, W_Int) and isinstance(w_right, W_Int):
        return decided(w_left.value < w_right.value)
    if isinstance(w_left, W_Float) and isinstance(w_right, W_Float):
        return decided(w_left.value < w_right.value)
    return _others_less_than(runtime, w_left, w_right)


@try_inline
def less_equal(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if isinstance(w_left, W_Int) and isinstance(w_right, W_Int):
        return decided(w_left.value <= w_right.value)
    if isinstance(w_left, W_Float) and isinstance(w_right, W_Float):
        return decided(w_left.value <= w_right.value)
    return _others_less_equal(runtime, w_left, w_right)


def _others_less_than(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if isinstance(w_left, W_Number) and isinstance(w_right, W_Number):
        return decided(w_left.as_float() < w_right.as_float())
    if isinstance(w_left, W_String) and isinstance(w_right, W_String):
        return precedes(w_left.text(), w_right.text())
    if either_is_cdata(w_left, w_right):
        return operations().is_less(runtime, w_left, w_right, False)
    if type_name(w_left) == type_name(w_right):
        w_handler = _shared_metamethod(runtime, w_left, w_right, metatables.LT)
        if w_handler is not None:
            return _ask(runtime, w_handler, w_left, w_right)
    raise _order_error(w_left, w_right)


def _others_less_equal(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    if isinstance(w_left, W_Number) and isinstance(w_right, W_Number):
        return decided(w_left.as_float() <= w_right.as_float())
    if isinstance(w_left, W_String) and isinstance(w_right, W_String):
        return not precedes(w_right.text(), w_left.text())
    if either_is_cdata(w_left, w_right):
        return operations().is_less(runtime, w_left, w_right, True)
    if type_name(w_left) == type_name(w_right):
        w_handler = _shared_metamethod(runtime, w_left, w_right, metatables.LE)
        if w_handler is not None:
            return _ask(runtime, w_handler, w_left, w_right)
        w_handler = _shared_metamethod(runtime, w_right, w_left, metatables.LT)
        if w_handler is not None:
            try:
                return not _ask(runtime, w_handler, w_right, w_left)
            except Yield as suspension:
                suspension.suspend(_Negation())
                raise
    raise _order_error(w_left, w_right)


class _Negation(StackEntry):
    """Finishes `a <= b` as `not (b < a)` after a yield."""

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        return wrap_bool(not is_true(first(w_results)))


def _order_error(w_left, w_right):
    # type: (W_Root, W_Root) -> Fault
    left, right = type_name(w_left), type_name(w_right)
    if left == right:
        return Fault("attempt to compare two %s values" % left)
    return Fault("attempt to compare %s with %s" % (left, right))
