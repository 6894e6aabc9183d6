"""Forms for arithmetic on numbers."""
from typing import Callable, List

from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.instructions.arithmetic import ON_NUMBERS
from interpreter.vm.quick.forms import (
    OPERANDS_C, Operand, constant_b, form, general, has_flag, in_general, like, register_b,
    register_c)
from interpreter.vm.words import Words, a_of


def _calculate(operator, left, right):
    # type: (Callable[..., W_Root], Operand, Operand) -> int
    def calculate(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_result = operator(
            code, pc, left(code, registers, words, pc), right(code, registers, words, pc))
        if w_result is None:
            return in_general(pc)
        registers[a_of(words, pc)] = w_result
        return pc + 1
    return form(calculate)


OPCODES = range(op.ADD, op.POW + 1)
# By operator, FLAG_B and FLAG_C.
_FORMS = [[[_calculate(operator, register_b, right) for right in OPERANDS_C],
           [_calculate(operator, constant_b, register_c), general]] for operator in ON_NUMBERS]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    family = _FORMS[op.opcode_of(instruction) - op.ADD][has_flag(instruction, op.FLAG_B)]
    return like(family[has_flag(instruction, op.FLAG_C)], instruction)
