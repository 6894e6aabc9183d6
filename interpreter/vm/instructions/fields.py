"""Reads and writes by a constant name: in a trace, through a guard on the shape."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.code import Code
from interpreter.vm.feedback.sites import FieldSite
from interpreter.vm.instructions import indexing, searching
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads, stores
from interpreter.vm.tiering import observer


@try_inline
def get_field(code, pc, w_object):
    # type: (Code, int, W_Root) -> W_Root
    site = code.field_site(pc)
    if not isinstance(w_object, W_Table):
        return indexing.index_other(code, w_object, site.w_key)
    if jit.we_are_jitted():
        if not jit.isconstant(w_object) and _is_megamorphic_method(code, pc):
            w_method = searching.find(w_object, site.w_key)
            if isinstance(w_method, W_LuaFunction):
                return w_method
        w_object = site.speculate(w_object)
        w_value = loads.field_at_site(site, w_object)
        observer.note_load(code, pc, w_object, site.w_key, jit.isconstant(w_value))
    else:
        w_value = w_object.get_located(site.locate(w_object), site.w_key)
    if w_value is None:
        w_value = _inherited(code.runtime, site, w_object)
        if jit.we_are_jitted():
            observer.note_inherited(code, pc, w_object, site.w_key, w_value)
    return w_value


@jit.elidable
def _is_megamorphic_method(code, pc):
    # type: (Code, int) -> bool
    """A guess at its class would then be as futile as one at the callee."""
    instructions, register = code.instructions, op.a_of(code.instructions[pc])
    if op.opcode_of(instructions[pc]) != op.METHOD:
        return False
    for later in range(pc + 1, len(instructions)):
        if op.opcode_of(instructions[later]) in (op.CALL, op.TAILCALL) and (
                op.a_of(instructions[later]) == register):
            return code.call_site(later).is_megamorphic()
    return False


def _inherited(runtime, site, w_table):
    # type: (Runtime, FieldSite, W_Table) -> W_Root
    w_metatable = loads.metatable(w_table)
    if w_metatable is None:
        return None
    w_handler = loads.field(site.speculate_on_metatable(w_metatable), metatables.INDEX)
    if isinstance(w_handler, W_Table):
        w_value = loads.field(w_handler, site.w_key)
        if w_value is not None:
            return w_value
        return indexing.inherited(runtime, w_handler, site.w_key, 2)
    if w_handler is None:
        return None
    return indexing.index_through(runtime, w_handler, w_table, site.w_key)


@try_inline
def set_field(code, pc, w_object, w_value):
    # type: (Code, int, W_Root, W_Root) -> None
    site = code.field_site(pc)
    if isinstance(w_object, W_Table):
        if jit.we_are_jitted() and stores.field_in_shape(
                w_object, site.profile().known_shape(w_object), site.w_key, w_value, False):
            return
    elif indexing.set_in_cdata(code, w_object, site.w_key, w_value):
        return
    indexing.set_index(code.runtime, w_object, site.w_key, w_value, computed=False)


def define(code, pc, w_object, w_function):
    # type: (Code, int, W_Root, W_Root) -> None
    """`function t.name()` marks t as a module or a class, the first time that it runs."""
    if (isinstance(w_function, W_LuaFunction) and
            jit.promote(w_function.code).assumptions.closures.count == 1 and
            isinstance(w_object, W_Table) and w_object.shape.is_record()):
        table_growth.make_namespace(w_object)
    set_field(code, pc, w_object, w_function)
