"""Closures and their cells. They are really made, but what they hold stays known."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.bytecode.prototype import Variable
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from jit.specialize.evaluation.speculation import give_expected
from jit.specialize.paths import Path
from jit.specialize.values import W_KnownCell, W_KnownClosure


def code_of(w_function):
    # type: (W_Root) -> Code
    """None unless it is known to be a Lua function."""
    if isinstance(w_function, W_LuaFunction):
        return w_function.code
    return w_function.code if isinstance(w_function, W_KnownClosure) else None


def environment(path):
    # type: (Path) -> W_Table
    w_function = path.activation.w_function
    if isinstance(w_function, W_LuaFunction):
        return w_function.w_environment
    assert isinstance(w_function, W_KnownClosure)
    return w_function.w_environment


def _upvalue_cell(path, index):
    # type: (Path, int) -> W_Root
    w_function = path.activation.w_function
    if isinstance(w_function, W_LuaFunction):
        return w_function.cells[index]
    assert isinstance(w_function, W_KnownClosure)
    return w_function.cells[index]


def _cell(path, register):
    # type: (Path, int) -> W_Root
    instruction = path.instruction()
    if op.opcode_of(instruction) in (op.GETUPVAL, op.SETUPVAL):
        return _upvalue_cell(path, op.c_of(instruction))
    return path.slots[register]


def _variable(path):
    # type: (Path) -> Variable
    instruction, prototype = path.instruction(), path.activation.code.prototype
    if op.opcode_of(instruction) in (op.GETUPVAL, op.SETUPVAL):
        return prototype.upvalues[op.c_of(instruction)].variable
    return prototype.variables[op.c_of(instruction)]


def new_cell(path):
    # type: (Path) -> None
    w_value = path.slots[op.a_of(path.instruction())]
    register = path.window([w_value], 0)
    path.emit_plain(op.NEWCELL, register, 0, path.graph.variable(_variable(path)))
    path.give(W_KnownCell(register, w_value))


def read(path):
    # type: (Path) -> None
    w_cell, variable = _cell(path, op.b_of(path.instruction())), _variable(path)
    w_value = UNKNOWN  # type: W_Root
    if isinstance(w_cell, W_Cell):
        w_value = path.walk.knowledge.content(w_cell, variable)
    elif isinstance(w_cell, W_KnownCell):
        w_value = path.walk.knowledge.first_value(variable, w_cell.w_content)
    if w_value is not UNKNOWN:
        path.give(w_value)
        return
    register = path.destination()
    if isinstance(w_cell, W_Cell):
        path.emit_plain(op.GETUPVAL, register, 0, path.graph.upvalue(w_cell, variable))
        give_expected(path, register, w_cell.read(variable))
    else:
        path.emit_plain(
            op.GETCELL, register, path.register_of(w_cell), path.graph.variable(variable))
        path.give(path.unknown(register))


def write(path):
    # type: (Path) -> None
    w_cell, variable = _cell(path, op.a_of(path.instruction())), _variable(path)
    value = path.operand(path.operand_b())
    if isinstance(w_cell, W_Cell):
        path.emit(op.SETUPVAL, 0, value, path.graph.upvalue(w_cell, variable), 0, path.state(),
                  False)
    else:
        path.emit(op.SETCELL, path.register_of(w_cell), value, path.graph.variable(variable), 0,
                  path.state(), False)
        if isinstance(w_cell, W_KnownCell) and w_cell.w_content is None and _defines_local(path):
            w_cell.w_content = path.operand_b()
    path.pc += 1


def _defines_local(path):
    # type: (Path) -> bool
    """As in `local function`, where no other path can have the cell yet."""
    pc, outline = path.pc, path.activation.scope.outline
    instructions = outline.code.instructions
    return (pc >= 2 and not outline.is_meeting[pc] and not outline.is_meeting[pc - 1] and
            op.opcode_of(instructions[pc]) == op.SETCELL and
            op.opcode_of(instructions[pc - 1]) == op.CLOSURE and
            op.opcode_of(instructions[pc - 2]) == op.NEWCELL and
            op.a_of(instructions[pc - 2]) == op.a_of(instructions[pc]))


def new_closure(path):
    # type: (Path) -> None
    child = path.activation.code.children[op.c_of(path.instruction())]
    cells = []  # type: List[W_Root]
    for upvalue in child.prototype.upvalues:
        cells.append(path.slots[upvalue.index] if upvalue.in_register
                     else _upvalue_cell(path, upvalue.index))
    w_environment = environment(path)
    operands = [w_environment]  # type: List[W_Root]
    first = path.window(operands + cells, 0)
    path.emit_plain(op.ENCLOSE, first, len(cells), path.graph.child(child))
    if path.walk.knowledge.relies_on_closures(child):
        path.give(W_KnownClosure(first, child, cells, w_environment))
    else:
        path.give(path.unknown(first))
