"""Arithmetic, `#` and `..`."""
from rpython.rlib.unroll import unrolling_iterable

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.numbers import W_Int, W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.instructions import arithmetic, concatenation
from interpreter.vm.residuals.values import W_Dynamic
from jit.specialize.paths import Path
from jit.specialize.values import is_among, is_constant, is_frozen

# A longer text is left to run time, where it may never be needed.
MAX_FOLDED_TEXT = 256
HAVE_LENGTH = kinds.STRING | kinds.TABLE | kinds.TSTATE

_OPERATORS = unrolling_iterable(enumerate(arithmetic.ON_NUMBERS, op.ADD))


def on_numbers(code, pc, opcode, w_left, w_right):
    # type: (Code, int, int, W_Root, W_Root) -> W_Root
    """None unless both are numbers."""
    for candidate, operator in _OPERATORS:
        if opcode == candidate:
            return operator(code, pc, w_left, w_right)  # type: ignore
    return None


def _copy(path, opcode, b, c, is_quiet, result_kind):
    # type: (Path, int, int, int, bool, int) -> None
    register = path.destination()
    path.emit(opcode, register, b, c, 0, path.state(), is_quiet)
    path.give(W_Dynamic(register, result_kind) if is_quiet else path.unknown(register))


def calculate(path):
    # type: (Path) -> None
    opcode, w_left, w_right = op.opcode_of(path.instruction()), path.operand_b(), path.operand_c()
    w_result = on_numbers(path.activation.code, path.pc, opcode, w_left, w_right)
    if w_result is not None:
        path.walk.evaluation.note_derived(w_result, w_left)
        path.walk.evaluation.note_derived(w_result, w_right)
        path.give(w_result)
        return
    left = path.register_of(w_left) if is_constant(w_right) else path.operand(w_left)
    is_quiet = is_among(w_left, kinds.NUMBER) and is_among(w_right, kinds.NUMBER)
    _copy(path, opcode, left, path.operand(w_right), is_quiet, kinds.NUMBER)


def negate(path):
    # type: (Path) -> None
    w_value = path.slots[op.b_of(path.instruction())]
    if isinstance(w_value, W_Number):
        path.give(arithmetic.negate(path.graph.code.runtime, w_value))
    else:
        _copy(path, op.NEGATE, path.register_of(w_value), 0, is_among(w_value, kinds.NUMBER),
              kinds.NUMBER)


def length(path):
    # type: (Path) -> None
    w_value = path.slots[op.b_of(path.instruction())]
    path.walk.evaluation.loads.note(path.point(), w_value, None, is_frozen(w_value))
    if isinstance(w_value, W_String):
        path.give(W_Int(w_value.length()))
    elif isinstance(w_value, W_Table) and is_frozen(w_value):
        path.walk.knowledge.note_fold(w_value)
        path.give(W_Int(w_value.length()))
    else:
        _copy(path, op.LENGTH, path.register_of(w_value), 0, is_among(w_value, HAVE_LENGTH),
              kinds.NUMBER)


def is_short_text(w_value):
    # type: (W_Root) -> bool
    return isinstance(w_value, W_String) and w_value.length() <= MAX_FOLDED_TEXT


def concatenate(path):
    # type: (Path) -> None
    instruction = path.instruction()
    operands = [path.slots[register]
                for register in range(op.b_of(instruction), op.c_of(instruction) + 1)]
    folds = is_quiet = True
    for w_operand in operands:
        folds &= is_short_text(w_operand) or isinstance(w_operand, W_Int)
        is_quiet &= is_among(w_operand, kinds.STRING | kinds.NUMBER)
    if folds:
        path.give(concatenation.concatenate(
            path.graph.code.runtime, operands[:], len(operands) - 1, operands[-1]))
    else:
        first = path.window(operands, 0)
        _copy(path, op.CONCAT, first, first + len(operands) - 1, is_quiet, kinds.STRING)
