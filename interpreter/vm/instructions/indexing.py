"""`t[k]`, `t[k] = v` and `#t`, with their metamethods."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.cdata import W_Cdata, operations
from interpreter.objects.errors import FIRST_OPERAND, UNNAMED_OPERAND, Fault, OperandError
from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Int, checked_key
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table, check_key
from interpreter.objects.tables.table_flags import KIND_MASK
from interpreter.objects.values import W_Root
from interpreter.vm import confinement, metatables
from interpreter.vm.calls import calls
from interpreter.vm.code import Code
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads, stores
from interpreter.vm.speculation.guessing import guess_shape
from interpreter.vm.tiering import observer

MAX_CHAIN = 100


@try_inline
def index_at_site(code, pc, w_object, w_key):
    # type: (Code, int, W_Root, W_Root) -> W_Root
    if not isinstance(w_object, W_Table):
        return index_other(code, w_object, w_key)
    if jit.we_are_jitted():
        site = code.sites[pc]
        w_object = site.speculate(w_object)
        w_value = loads.item_at_site(site, w_object, w_key)
        observer.note_item(code, pc, w_object, w_key, w_value)
    else:
        if isinstance(w_key, W_Int) and w_object.has_item(w_key.value):
            w_value = w_object.item(w_object.flags & KIND_MASK, w_key.value - 1)
        else:
            w_value = w_object.get(w_key)
        if w_object.is_frozen():
            loads.sample_frozen_item(code.sites[pc], w_object, w_key, w_value)
    if w_value is None:
        w_value = inherited(code.runtime, w_object, w_key)
        if jit.we_are_jitted():
            observer.note_inherited(code, pc, w_object, w_key, w_value)
    return w_value


def index_other(code, w_object, w_key):
    # type: (Code, W_Root, W_Root) -> W_Root
    """For an instruction whose object is not a table."""
    sandbox = code.sandbox
    if sandbox is not None and confinement.has_shared_metatable(w_object):
        return sandbox.index_shared(w_object, w_key, FIRST_OPERAND)
    return index(code.runtime, w_object, w_key)


def index(runtime, w_object, w_key):
    # type: (Runtime, W_Root, W_Root) -> W_Root
    if isinstance(w_object, W_Table):
        w_value = loads.item(w_object, w_key)
        return inherited(runtime, w_object, w_key) if w_value is None else w_value
    if isinstance(w_object, W_Cdata):
        return operations().index(runtime, w_object, w_key)
    w_handler = metatables.metamethod(runtime, w_object, metatables.INDEX)
    if w_handler is None:
        raise OperandError("index", w_object, FIRST_OPERAND)
    return index_through(runtime, w_handler, w_object, w_key)


def inherited(runtime, w_table, w_key, visited=1):
    # type: (Runtime, W_Table, W_Root, int) -> W_Root
    """For a key that the table lacks. `visited` counts the tables of the chain up to this one."""
    w_handler = metatables.metamethod(runtime, w_table, metatables.INDEX)
    if w_handler is None:
        return None
    return index_through(runtime, w_handler, w_table, w_key, visited)


@jit.unroll_safe
def index_through(runtime, w_handler, w_object, w_key, visited=1):
    # type: (Runtime, W_Root, W_Root, W_Root, int) -> W_Root
    for _ in range(MAX_CHAIN - visited):
        if isinstance(w_handler, W_Function):
            return calls.call_one(runtime, w_handler, [w_object, checked_key(w_key)])
        w_object = w_handler
        if isinstance(w_object, W_Table):
            w_value = loads.item(w_object, w_key)
            if w_value is not None:
                return w_value
        elif confinement.has_shared_metatable(w_object):
            sandbox = confinement.running_sandbox(runtime)
            if sandbox is not None:
                return sandbox.index_shared(w_object, w_key, UNNAMED_OPERAND)
            if isinstance(w_object, W_Cdata):
                return operations().index(runtime, w_object, w_key)
        w_handler = metatables.metamethod(runtime, w_object, metatables.INDEX)
        if w_handler is None:
            if isinstance(w_object, W_Table):
                return None
            raise OperandError("index", w_object, UNNAMED_OPERAND)
    raise Fault("loop in gettable")


@try_inline
def set_index_inline(code, w_object, w_key, w_value):
    # type: (Code, W_Root, W_Root, W_Root) -> None
    if isinstance(w_object, W_Table):
        if isinstance(w_key, W_Int):
            if w_object.replaces_item(w_key.value, w_value):
                return
            if w_object.w_metatable is None:
                w_object.set_int(w_key.value, w_value)
                return
        elif jit.we_are_jitted() and jit.isconstant(w_key) and isinstance(w_key, W_String):
            if stores.field_in_shape(w_object, guess_shape(w_object.shape), w_key, w_value, True):
                return
    elif set_in_cdata(code, w_object, w_key, w_value):
        return
    set_index(code.runtime, w_object, w_key, w_value)


def set_in_cdata(code, w_object, w_key, w_value):
    # type: (Code, W_Root, W_Root, W_Root) -> bool
    """A short cut for an instruction, which knows whether it is confined."""
    if not isinstance(w_object, W_Cdata) or code.sandbox is not None:
        return False
    operations().set_index(code.runtime, w_object, w_key, w_value)
    return True


@jit.unroll_safe
def set_index(runtime, w_object, w_key, w_value, computed=True):
    # type: (Runtime, W_Root, W_Root, W_Root, bool) -> None
    operand = FIRST_OPERAND
    for _ in range(MAX_CHAIN):
        if isinstance(w_object, W_Table):
            w_handler = stores.newindex_handler(w_object)
            if (w_handler is None or not w_object.runs_newindex() or
                    loads.item(w_object, w_key) is not None):
                w_object.set(w_key, w_value, computed)
                return
            check_key(w_key)
        elif isinstance(w_object, W_Cdata):
            if confinement.running_sandbox(runtime) is not None:
                raise OperandError("index", w_object, operand)
            operations().set_index(runtime, w_object, w_key, w_value)
            return
        else:
            w_handler = metatables.metamethod(runtime, w_object, stores.NEWINDEX)
            if w_handler is None:
                raise OperandError("index", w_object, operand)
        if isinstance(w_handler, W_Function):
            calls.call_one(runtime, w_handler, [w_object, checked_key(w_key), w_value])
            return
        w_object = w_handler
        operand = UNNAMED_OPERAND
    raise Fault("loop in settable")


@try_inline
def length_at_site(code, pc, w_object):
    # type: (Code, int, W_Root) -> W_Root
    if not isinstance(w_object, W_Table):
        return _length_of_other(code.runtime, w_object)
    site = code.sites[pc]
    w_object = site.speculate(w_object)
    length = loads.length_at_site(site, w_object)
    if jit.we_are_jitted():
        observer.note_load(code, pc, w_object, None, jit.isconstant(length))
    return W_Int(length)


def _length_of_other(runtime, w_object):
    # type: (Runtime, W_Root) -> W_Root
    if isinstance(w_object, W_String):
        return W_Int(w_object.length())
    w_handler = metatables.binary_metamethod(runtime, w_object, None, metatables.LEN)
    if w_handler is None:
        raise OperandError("get length of", w_object, FIRST_OPERAND)
    return calls.call_metamethod(runtime, w_handler, w_object, None)
