"""Closures, captured locals and environments.

A function with a single closure, and a local with a single cell, are constants in traces.
"""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode.prototype import Variable
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.feedback.assumptions import MANY
from interpreter.vm.frame import Frame
from interpreter.vm.speculation.guessing import constant_while_tracing

NO_CELLS = []  # type: List[W_Cell]

# A guard on the closure would replace those on its class and code, and fail for each other callee.
_traced_closure = constant_while_tracing(lambda w_function: w_function, None)


@try_inline
def _known(w_function, code):
    # type: (W_LuaFunction, Code) -> W_LuaFunction
    if jit.we_are_jitted() and code.assumptions.closures.count == 1 and (
            not jit.isconstant(w_function)):
        w_only = _traced_closure(w_function)
        if w_only is not None:
            return w_only
    return w_function


@try_inline
def environment(w_function, code):
    # type: (W_LuaFunction, Code) -> W_Table
    if jit.we_are_jitted():
        w_shared = code.assumptions.closures.w_environment
        if w_shared is not None:
            return w_shared
    return w_function.w_environment


@try_inline
def read_upvalue(w_function, code, index):
    # type: (W_LuaFunction, Code, int) -> W_Root
    w_cell = _known(w_function, code).cells[index]
    return w_cell.read(code.prototype.upvalues[index].variable)


@try_inline
def write_upvalue(w_function, code, index, w_value):
    # type: (W_LuaFunction, Code, int, W_Root) -> None
    _known(w_function, code).cells[index].write(code.prototype.upvalues[index].variable, w_value)


@try_inline
def new_cell(code, index, w_value):
    # type: (Code, int, W_Root) -> W_Cell
    _count_cell(code, code.prototype.variables[index])
    return W_Cell(w_value)


@jit.not_in_trace
def _count_cell(code, variable):
    # type: (Code, Variable) -> None
    if variable.cells_made < MANY:
        variable.cells_made += 1
        if variable.cells_made == MANY:
            code.assumptions.invalidate("a captured local was made a second time")


@jit.elidable
def _has_one_cell(variable):
    # type: (Variable) -> bool
    return variable.cells_made == 1


@try_inline
def _known_cell(w_cell, variable):
    # type: (W_Root, Variable) -> W_Cell
    if jit.we_are_jitted() and _has_one_cell(variable) and not jit.isvirtual(w_cell):
        w_cell = jit.promote(w_cell)
    assert isinstance(w_cell, W_Cell)
    return w_cell


@try_inline
def read_local(code, index, w_cell):
    # type: (Code, int, W_Root) -> W_Root
    variable = code.prototype.variables[index]
    return _known_cell(w_cell, variable).read(variable)


def write_local(code, index, w_cell, w_value):
    # type: (Code, int, W_Root, W_Root) -> None
    variable = code.prototype.variables[index]
    _known_cell(w_cell, variable).write(variable, w_value)


@jit.unroll_safe
def new_closure(frame, code, index):
    # type: (Frame, Code, int) -> W_LuaFunction
    child = code.children[index]
    upvalues = child.prototype.upvalues
    cells = NO_CELLS
    if len(upvalues) > 0:
        cells = [None] * len(upvalues)
        for i in range(len(upvalues)):
            upvalue = upvalues[i]
            if upvalue.in_register:
                w_cell = frame.get(upvalue.index)
                assert isinstance(w_cell, W_Cell)
                cells[i] = w_cell
            else:
                cells[i] = _known(frame.w_function, code).cells[upvalue.index]
    return W_LuaFunction(child, cells, environment(frame.w_function, code))
