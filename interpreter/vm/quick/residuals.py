"""Forms for the instructions that only residual code has."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame, directly
from interpreter.vm.instructions import iteration, loops
from interpreter.vm.quick.forms import after_other_code, encode, form, like
from interpreter.vm.residuals import exits
from interpreter.vm.steps import RETURNED
from interpreter.vm.words import Words, a_of, b_of, c_of


@form
def step_numeric(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    return pc + 1 if loops.advance(directly(frame), code.instructions[pc]) else c_of(words, pc)


@form
def step_generic(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    goes_on = iteration.advance(directly(frame), code, pc, code.instructions[pc])
    return after_other_code(code, pc + 1 if goes_on else c_of(words, pc))


@form
def look_up(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    """The table's number is in c, which has room for any."""
    w_table = code.constants[c_of(words, pc)]
    assert isinstance(w_table, W_Table)
    registers[a_of(words, pc)] = w_table.get(registers[b_of(words, pc)])
    return pc + 1


@form
def seek(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    return code.origins.indexes[b_of(words, pc)].seek(registers, code.instructions[pc])


@form
def take_exit(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[0] = exits.take(directly(frame), code, pc, code.instructions[pc])
    return RETURNED


_FORMS = {op.FORSTEP: step_numeric, op.EACHSTEP: step_generic, op.SEEK: seek, op.EXIT: take_exit}
OPCODES = _FORMS.keys() + [op.LOOKUP]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    if op.opcode_of(instruction) == op.LOOKUP:
        return encode(look_up, op.a_of(instruction), op.c_of(instruction), op.b_of(instruction))
    return like(_FORMS[op.opcode_of(instruction)], instruction)
