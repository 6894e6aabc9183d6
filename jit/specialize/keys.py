"""What an anchor looks at in its frame: the *inputs*, and among them its *key*.

The key is the frozen table by which it tells its residuals apart. A loop that finds its data
elsewhere, as in an upvalue, has none.
"""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from jit.specialize.scopes import Scope
from jit.specialize.values import is_frozen

# In place of the key's place among the inputs.
UNCHOSEN, NO_KEY = -2, -1
NO_LIMIT = -1 << 60


@jit.unroll_safe
def inputs_of(frame, registers):
    # type: (Frame, List[int]) -> List[W_Root]
    inputs = [None] * (len(registers) + 1)  # type: List[W_Root]
    for i in range(len(registers)):
        inputs[i] = frame.get(registers[i])
    inputs[len(registers)] = frame.w_function
    return inputs


def limit_of(frame, code, pc):
    # type: (Frame, Code, int) -> int
    """Of the numeric loop that opens there."""
    instruction = code.instructions[pc]
    if pc > 0 and op.opcode_of(instruction) == op.FORPREP:
        w_limit = frame.get(op.a_of(instruction) + 1)
        if isinstance(w_limit, W_Int):
            return w_limit.value
    return NO_LIMIT


def length_of_walk(w_key, limit):
    # type: (W_Root, int) -> int
    """A guess at the iterations of a loop."""
    if limit != NO_LIMIT:
        return limit
    if not isinstance(w_key, W_Table):
        return 0
    if w_key.size > 0:
        return w_key.size
    return w_key.shape.size + (0 if w_key.hash_part is None else w_key.hash_part.used)


def is_long_walk(w_key, key, limit, least_length):
    # type: (W_Root, int, int, int) -> bool
    return length_of_walk(w_key, limit) >= least_length and (
        key == NO_KEY or isinstance(w_key, W_Table) and w_key.is_frozen())


def choose(scope, pc, inputs, first):
    # type: (Scope, int, List[W_Root], int) -> int
    """The inputs before `first` have been tried."""
    point, instruction = scope.point(pc), scope.code.instructions[pc]
    is_generic_for = op.opcode_of(instruction) == op.EACHPREP
    for i in range(first, len(point.registers)):
        register = point.registers[i]
        if is_frozen(inputs[i]) and register in point.read and (
                not is_generic_for or register > op.a_of(instruction)):
            return i
    # The closures that a function makes are known only from its start.
    needs_none = not is_generic_for if pc > 0 else scope.outline.makes_closures
    return NO_KEY if first == 0 and needs_none else UNCHOSEN


def controls(scope, pc):
    # type: (Scope, int) -> List[bool]
    """For each input, whether the loop advances by it."""
    loop, instruction = scope.loop, scope.code.instructions[pc]
    registers = scope.point(pc).registers
    if loop is not None and op.opcode_of(instruction) == op.WHILE:
        return [loop.writes[register] for register in registers]
    return [loop is not None and register >= op.a_of(instruction) for register in registers]
