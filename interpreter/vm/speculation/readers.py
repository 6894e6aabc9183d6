"""What the instructions that read an integer result need of it, so that traces test no more."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.vm.flow import flow_of

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.frame import Frame

MAX_DISTANCE = 16
# What `_addend` gives in place of a register.
NO_ADDEND = -1
NEVER_ZERO = -2


def want_double(code, pc):
    # type: (Code, int) -> bool
    """Whether the next instruction replaces the result with a double that is computed from it."""
    register, following = op.a_of(code.instructions[pc]), code.instructions[pc + 1]
    opcode = op.opcode_of(following)
    if not op.ADD <= opcode <= op.DIV or op.a_of(following) != register:
        return False
    has_left, has_right = _is_b(following, register), _is_c(following, register)
    if opcode == op.DIV:
        return has_left or has_right
    if has_left and following & op.FLAG_C:
        return isinstance(code.constants[op.c_of(following)], W_Float)
    return bool(has_right and following & op.FLAG_B and
                isinstance(code.constants[op.b_of(following)], W_Float))


@jit.elidable
def want_key(code, pc):
    # type: (Code, int) -> bool
    """Whether the result is read once, as a key. A sum of two W_Ints is exact in any case."""
    register = op.a_of(code.instructions[pc])
    for later in range(pc + 1, min(pc + MAX_DISTANCE, len(code.instructions))):
        instruction = code.instructions[later]
        opcode = op.opcode_of(instruction)
        if opcode >= op.JUMP and opcode != op.CALL:
            return False
        if register in data_flow.read(code.prototype, instruction):
            if opcode == op.GETINDEX:
                return op.b_of(instruction) != register and _is_last_read(code, pc, later)
            return (opcode == op.SETINDEX and op.a_of(instruction) != register and
                    not _is_b(instruction, register) and _is_last_read(code, pc, later))
    return False


def ignore_sign_of_zero(frame, code, pc):
    # type: (Frame, Code, int) -> bool
    """Whether the result is only added to a number that is not -0."""
    addend = _addend(code, pc)
    return addend == NEVER_ZERO or addend >= 0 and isinstance(frame.get(addend), W_Int)


@jit.elidable
def _addend(code, pc):
    # type: (Code, int) -> int
    register, following = op.a_of(code.instructions[pc]), code.instructions[pc + 1]
    has_left = _is_b(following, register)
    if (op.opcode_of(following) != op.ADD or has_left == _is_c(following, register) or
            not _is_last_read(code, pc, pc + 1)):
        return NO_ADDEND
    other = op.c_of(following) if has_left else op.b_of(following)
    if not following & (op.FLAG_B | op.FLAG_C):
        return other
    w_other = code.constants[other]
    return NEVER_ZERO if isinstance(w_other, W_Number) and w_other.as_float() != 0.0 else NO_ADDEND


def _is_b(instruction, register):
    # type: (int, int) -> bool
    return not instruction & op.FLAG_B and op.b_of(instruction) == register


def _is_c(instruction, register):
    # type: (int, int) -> bool
    return not instruction & op.FLAG_C and op.c_of(instruction) == register


def _is_last_read(code, pc, later):
    # type: (Code, int, int) -> bool
    """A local that is older than the result might be read in the next iteration of a loop."""
    register, flow = op.a_of(code.instructions[pc]), flow_of(code)
    start, stop = data_flow.written(code.instructions[later])
    if start <= register < stop:
        return True
    for variable in flow.variables_at(pc):
        if variable.register == register:
            return False
    return not flow.is_live(later + 1, register)
