"""The way into translation: a foreign chunk in, a prototype out."""
from typing import List

from interpreter.bytecode.prototype import Prototype, Upvalue, Variable
from interpreter.compiler import syntax
from interpreter.compiler.emitter import Emitter, LimitExceeded
from interpreter.compiler.errors import error_at
from interpreter.compiler.parser import MAX_SYNTAX_LEVELS
from interpreter.compiler.scopes import MAX_LUAJIT_UPVALUES
from interpreter.compiler.statements import RECORD_REGISTERS
from interpreter.compiler.translation import (
    control, instructions as kinds, luac, luajit_chunks, slots)
from interpreter.compiler.translation.cells import Cells
from interpreter.compiler.translation.generating import Generator
from interpreter.compiler.translation.instructions import Function, Instruction, Slot, check
from interpreter.compiler.translation.rebuilding import Rebuilder

LUAC_MAJOR_VERSION = 5


def is_foreign(data):
    # type: (str) -> bool
    size = len(luac.SIGNATURE)
    return data.startswith(luajit_chunks.SIGNATURE) or (
        data.startswith(luac.SIGNATURE) and len(data) > size and
        ord(data[size]) >> 4 == LUAC_MAJOR_VERSION)


def translate_chunk(data, chunk_name, follows_luajit):
    # type: (str, str, bool) -> Prototype
    """Raises BadDump or CompileError."""
    if data.startswith(luajit_chunks.SIGNATURE):
        function = luajit_chunks.read_chunk(data, chunk_name, follows_luajit)
    else:
        function = luac.read_chunk(data, follows_luajit)
    names = function.upvalue_names
    upvalues = [Upvalue(Variable(names[i] if i < len(names) else function.missing_name), True, i)
                for i in range(function.upvalue_count)]
    return _translate(function, upvalues, 0)


def _translate(function, upvalues, level):
    # type: (Function, List[Upvalue], int) -> Prototype
    check(level < MAX_SYNTAX_LEVELS and len(upvalues) <= MAX_LUAJIT_UPVALUES)
    function.extent.ordinal = level
    instructions = function.decode()
    slots.nest_locals(function, instructions)
    control.arrange(instructions)
    function.regularize(instructions)
    cells = Cells(function, instructions)
    cells.raise_floors()
    slots.measure(function, instructions)
    cells.name_slots()
    children = _translate_children(function, instructions, upvalues, level + 1)
    try:
        try:
            code = _generate(function, instructions, children, cells, RECORD_REGISTERS)
        except LimitExceeded:
            code = _generate(function, instructions, children, cells, 0)
    except LimitExceeded as error:
        raise error_at(function.source.name, error.line, error.problem)
    return Prototype(
        function.source, code.instructions[:], code.finished_lines(), code.constants.values[:],
        children[:], upvalues[:], code.variables[:], function.parameter_count, code.register_count,
        function.is_vararg, function.has_arg, function.fills_arg, function.first_line,
        function.last_line, function.extent)


def _translate_children(function, instructions, upvalues, level):
    # type: (Function, List[Instruction], List[Upvalue], int) -> List[Prototype]
    """Numbers them anew, without those whose closure is never reached."""
    children = []  # type: List[Prototype]
    for instruction in instructions:
        if instruction.kind == kinds.CLOSURE:
            inner = [_upvalue(operand, upvalues) for operand in instruction.operands]
            children.append(_translate(function.children[instruction.number], inner, level))
            function.children[instruction.number] = None
            instruction.number = len(children) - 1
    return children


def _upvalue(operand, upvalues):
    # type: (syntax.Expression, List[Upvalue]) -> Upvalue
    if isinstance(operand, Slot):
        return Upvalue(operand.variable, True, operand.variable.register)
    assert isinstance(operand, syntax.UpvalueName)
    return Upvalue(upvalues[operand.index].variable, False, operand.index)


def _generate(function, instructions, children, cells, record_registers):
    # type: (Function, List[Instruction], List[Prototype], Cells, int) -> Emitter
    generator = Generator(function, instructions, children, record_registers)
    generator.enter(cells.at_entry)
    Rebuilder(instructions, generator, len(function.lines) == 0).rebuild()
    generator.leave()
    return generator.code
