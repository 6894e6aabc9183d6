"""Forms that move values between registers, constants and cells, or make new ones."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root, is_true, wrap_bool
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame, directly
from interpreter.vm.instructions import closures, constructors
from interpreter.vm.quick.forms import (
    OPERANDS_B, Operand, after_other_code, form, general, has_flag, like)
from interpreter.vm.words import Words, a_of, b_of, c_of


def _move(operand):
    # type: (Operand) -> int
    def move(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        registers[a_of(words, pc)] = operand(code, registers, words, pc)
        return pc + 1
    return form(move)


def _set_upvalue(operand):
    # type: (Operand) -> int
    def set_upvalue(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_value = operand(code, registers, words, pc)
        closures.write_upvalue(frame.w_function, code, c_of(words, pc), w_value)
        return after_other_code(code, pc + 1)
    return form(set_upvalue)


def _set_cell(operand):
    # type: (Operand) -> int
    def set_cell(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        closures.write_local(
            code, c_of(words, pc), registers[a_of(words, pc)], operand(code, registers, words, pc))
        return after_other_code(code, pc + 1)
    return form(set_cell)


@form
def load_nil(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[a_of(words, pc)] = None
    return pc + 1


@form
def negate_truth(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[a_of(words, pc)] = wrap_bool(not is_true(registers[b_of(words, pc)]))
    return pc + 1


@form
def get_upvalue(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[a_of(words, pc)] = closures.read_upvalue(frame.w_function, code, c_of(words, pc))
    return pc + 1


@form
def new_cell(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    a = a_of(words, pc)
    registers[a] = closures.new_cell(code, c_of(words, pc), registers[a])
    return pc + 1


@form
def get_cell(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    w_cell = registers[b_of(words, pc)]
    registers[a_of(words, pc)] = closures.read_local(code, c_of(words, pc), w_cell)
    return pc + 1


@form
def new_table(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[a_of(words, pc)] = None
    registers[a_of(words, pc)] = constructors.new_table(code, code.instructions[pc])
    return pc + 1


@form
def new_record(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[a_of(words, pc)] = constructors.new_record(
        directly(frame), code, pc, code.instructions[pc])
    return pc + 1


# The forms of each opcode, for a register and for a constant in b.
_FORMS = {
    op.MOVE: [_move(operand) for operand in OPERANDS_B],
    op.SETUPVAL: [_set_upvalue(operand) for operand in OPERANDS_B],
    op.SETCELL: [_set_cell(operand) for operand in OPERANDS_B],
    op.LOADNIL: [load_nil],
    op.NOT: [negate_truth],
    op.GETUPVAL: [get_upvalue],
    op.NEWCELL: [new_cell],
    op.GETCELL: [get_cell],
    op.NEWTABLE: [new_table, general],
    op.NEWRECORD: [new_record],
}
OPCODES = _FORMS.keys()


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    opcode = op.opcode_of(instruction)
    if opcode == op.LOADNIL and op.b_of(instruction) != 1:
        return general
    return like(_FORMS[opcode][has_flag(instruction, op.FLAG_B)], instruction)
