"""Forms for tests and forward jumps. Each test has one that jumps if it fails, and one if it holds.

A test gives YES, NO, or UNDECIDED where a metamethod might be needed.
"""
import operator
from typing import Any, Callable, List

from rpython.rlib.objectmodel import always_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.cdata import W_Cdata
from interpreter.objects.equality import raw_equals
from interpreter.objects.functions import W_Userdata
from interpreter.objects.kinds import kind_of
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root, is_true
from interpreter.vm import metatables
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.instructions import searching
from interpreter.vm.quick.forms import (
    OPERANDS_B, Operand, constant_b, form, has_flag, in_general, like, register_b)
from interpreter.vm.words import Words, a_of, b_of, c_of

Test = Callable[[W_Root, W_Root], int]
NO, YES, UNDECIDED = range(3)


def _branches(test, operand):
    # type: (Test, Operand) -> List[int]
    inlined_test = always_inline(test)

    def jumping_on(wanted):
        # type: (int) -> int
        def branch(frame, code, registers, words, pc):
            # type: (Frame, Code, List[W_Root], Words, int) -> int
            outcome = inlined_test(registers[a_of(words, pc)], operand(code, registers, words, pc))
            if outcome == wanted:
                return c_of(words, pc)
            return in_general(pc) if outcome == UNDECIDED else pc + 1
        return form(branch)
    return [jumping_on(NO), jumping_on(YES)]


def _order(compare):
    # type: (Callable[[Any, Any], bool]) -> Test
    def are_in_order(w_left, w_right):
        # type: (W_Root, W_Root) -> int
        if isinstance(w_right, W_Int):
            if isinstance(w_left, W_Int):
                return YES if compare(w_left.value, w_right.value) else NO
            right = float(w_right.value)
        elif isinstance(w_right, W_Float):
            right = w_right.value
        else:
            return UNDECIDED
        if isinstance(w_left, W_Float):
            return YES if compare(w_left.value, right) else NO
        if isinstance(w_left, W_Int):
            return YES if compare(float(w_left.value), right) else NO
        return UNDECIDED
    return are_in_order


def _is_true(w_value, w_unused):
    # type: (W_Root, W_Root) -> int
    return YES if is_true(w_value) else NO


@always_inline
def _differs(w_value):
    # type: (W_Root) -> int
    """For a value of another type than the constant."""
    return UNDECIDED if isinstance(w_value, W_Cdata) else NO


def _is_identical(w_left, w_right):
    # type: (W_Root, W_Root) -> int
    return YES if w_left is w_right else _differs(w_left)


def _is_same(w_left, w_right):
    # type: (W_Root, W_Root) -> int
    return YES if w_left is w_right else NO


def _equals_integer(w_left, w_right):
    # type: (W_Root, W_Root) -> int
    assert isinstance(w_right, W_Int)
    if isinstance(w_left, W_Int):
        return YES if w_left.value == w_right.value else NO
    if isinstance(w_left, W_Float):
        return YES if w_left.value == float(w_right.value) else NO
    return _differs(w_left)


def _equals_string(w_left, w_right):
    # type: (W_Root, W_Root) -> int
    assert isinstance(w_right, W_String)
    if isinstance(w_left, W_String):
        return YES if w_left.equals(w_right) else NO
    return _differs(w_left)


def _equals_any(w_left, w_right):
    # type: (W_Root, W_Root) -> int
    if isinstance(w_right, W_Table):
        if w_left is w_right:
            return YES
        w_metatable = w_right.w_metatable
        if w_metatable is None or searching.find_raw(w_metatable, metatables.EQ) is None:
            return _differs(w_left)
        return UNDECIDED
    if (isinstance(w_right, W_Userdata) or isinstance(w_right, W_Cdata) or
            isinstance(w_left, W_Cdata)):
        return UNDECIDED
    return YES if raw_equals(w_left, w_right) else NO


@always_inline
def _nothing(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return None


@form
def jump(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    return c_of(words, pc)


def _test_kind(wanted):
    # type: (bool) -> int
    def test_kind(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        is_among = kind_of(registers[a_of(words, pc)]) & b_of(words, pc) != 0
        return c_of(words, pc) if is_among == wanted else pc + 1
    return form(test_kind)


OPCODES = range(op.JUMP, op.SAME + 1)
_TEST = _branches(_is_true, _nothing)
_ORDERS = [[_branches(_order(compare), operand) for operand in OPERANDS_B]
           for compare in (operator.lt, operator.le, operator.gt, operator.ge)]
_EQUALS_REGISTER = _branches(_equals_any, register_b)
_EQUALS_INTEGER = _branches(_equals_integer, constant_b)
_EQUALS_STRING = _branches(_equals_string, constant_b)
_IS_CONSTANT = _branches(_is_identical, constant_b)
_EQUALS_CONSTANT = _branches(_equals_any, constant_b)
_SAME = _branches(_is_same, constant_b)
_IS = [_test_kind(False), _test_kind(True)]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    opcode, is_constant = op.opcode_of(instruction), has_flag(instruction, op.FLAG_B)
    if opcode == op.JUMP:
        return like(jump, instruction)
    if opcode == op.TEST:
        pair = _TEST
    elif opcode == op.IS:
        pair = _IS
    elif opcode == op.SAME:
        pair = _SAME
    elif opcode != op.EQ:
        pair = _ORDERS[opcode - op.LT][is_constant]
    elif is_constant:
        pair = _equality_with(code.constants[op.b_of(instruction)])
    else:
        pair = _EQUALS_REGISTER
    return like(pair[has_flag(instruction, op.FLAG_C)], instruction)


def _equality_with(w_constant):
    # type: (W_Root) -> List[int]
    if isinstance(w_constant, W_String):
        return _EQUALS_STRING
    if isinstance(w_constant, W_Int):
        return _EQUALS_INTEGER
    if w_constant is None or isinstance(w_constant, W_Boolean):
        return _IS_CONSTANT
    return _EQUALS_CONSTANT
