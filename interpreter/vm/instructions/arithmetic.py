"""Arithmetic. Every result is exactly what doubles give, whichever form its operands have."""
import math
from typing import Any, Callable, Tuple

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, try_inline, we_are_translated
from rpython.rlib.rarithmetic import ovfcheck

from interpreter.objects import libm
from interpreter.objects.cdata import W_Cdata, either_is_cdata, operations
from interpreter.objects.coercion import to_number
from interpreter.objects.errors import FIRST_OPERAND, SECOND_OPERAND, OperandError
from interpreter.objects.numbers import (
    INT_BITS, W_Float, W_Int, W_Number, fits_int, floor_to_int, in_int_range, wrap_int)
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.code import Code
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import overflows, readers

UNM = intern("__unm")
INFINITY = float("inf")


def _operator(name, on_ints, on_floats):
    # type: (str, Callable[..., W_Number], Callable[[float, float], float]) -> Tuple[Any, Any]
    """The operator, and a variant that gives None unless both operands are numbers. `on_ints` gives
    None for a result that is too large."""
    w_name = intern("__" + name)
    may_overflow = name in ("add", "sub", "mul")

    def variant(otherwise):
        # type: (Callable[[Runtime, W_Root, W_Root], W_Root]) -> Any
        @always_inline
        def operate(code, pc, w_left, w_right):
            # type: (Code, int, W_Root, W_Root) -> W_Root
            if isinstance(w_left, W_Int):
                if isinstance(w_right, W_Int) and not (may_overflow and jit.we_are_jitted() and
                                                       overflows.prefers_doubles(code, pc)):
                    w_result = on_ints(code, pc, w_left.value, w_right.value)
                    if w_result is not None:
                        return w_result
                    overflows.note(code, pc)
                left = float(w_left.value)
            elif isinstance(w_left, W_Float):
                left = w_left.value
            else:
                return otherwise(code.runtime, w_left, w_right)
            if isinstance(w_right, W_Float):
                right = w_right.value
            elif isinstance(w_right, W_Int):
                right = float(w_right.value)
            else:
                return otherwise(code.runtime, w_left, w_right)
            return W_Float(on_floats(left, right))
        return operate

    def operate_on_others(runtime, w_left, w_right):
        # type: (Runtime, W_Root, W_Root) -> W_Root
        if either_is_cdata(w_left, w_right):
            return operations().calculate(runtime, w_name, w_left, w_right)
        w_left_number = to_number(w_left)
        w_right_number = to_number(w_right)
        if w_left_number is None or w_right_number is None:
            return _call_metamethod(runtime, w_name, w_left, w_right)
        return W_Float(on_floats(w_left_number.as_float(), w_right_number.as_float()))

    return variant(operate_on_others), variant(_refuse)


@always_inline
def _refuse(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> W_Root
    return None


def _call_metamethod(runtime, w_name, w_left, w_right):
    # type: (Runtime, W_String, W_Root, W_Root) -> W_Root
    w_handler = metatables.binary_metamethod(runtime, w_left, w_right, w_name)
    if w_handler is not None:
        return calls.call_metamethod(runtime, w_handler, w_left, w_right)
    if to_number(w_left) is None:
        raise OperandError("perform arithmetic on", w_left, FIRST_OPERAND)
    raise OperandError("perform arithmetic on", w_right, SECOND_OPERAND)


@try_inline
def _sum(code, pc, value):
    # type: (Code, int, int) -> W_Number
    if jit.we_are_jitted() and readers.want_key(code, pc):
        return W_Int(value)
    return W_Int(value) if fits_int(value) else None


@try_inline
def _multiply_ints(left, right, keeps_sign_of_zero):
    # type: (int, int, bool) -> W_Number
    try:
        product = ovfcheck(left * right)
    except OverflowError:
        return None
    if keeps_sign_of_zero and not _is_positive_constant(left) and not _is_positive_constant(right):
        if left ^ right ^ product < 0:  # the signs differ, and yet the product is not negative
            return W_Float(-0.0)
    return W_Int(product) if fits_int(product) else None


@try_inline
def _is_positive_constant(value):
    # type: (int) -> bool
    return jit.isconstant(value) and value > 0


@try_inline
def divide_floats(left, right):
    # type: (float, float) -> float
    if not we_are_translated() and right == 0.0:
        return left * math.copysign(INFINITY, right)
    return left / right


@try_inline
def _modulo_ints(left, right):
    # type: (int, int) -> W_Number
    if jit.we_are_jitted() and not jit.isconstant(right) and right > 0:
        # RPython would make a call. In the range of a W_Int, the quotient of doubles is exact.
        rest = left - int(float(left) / float(right)) * right
        return W_Int(rest + (right & rest >> 63))
    if right == 0:
        return W_Float(_modulo_floats(float(left), 0.0))
    return W_Int(left % right)


def _modulo_floats(left, right):
    # type: (float, float) -> float
    quotient = divide_floats(left, right)
    if in_int_range(quotient):
        # The floor loses the sign of a zero, which could leave -0 here. The reference never does.
        return left - float(floor_to_int(quotient)) * right + 0.0
    return left - libm.floor(quotient) * right


def _power_of_ints(base, exponent):
    # type: (int, int) -> W_Number
    if base == 2 and 0 <= exponent < INT_BITS:
        return W_Int(1 << exponent)
    if exponent == 2 and -(1 << 25) < base < 1 << 25:
        return W_Int(base * base)
    return W_Float(libm.power(float(base), float(exponent)))


(add, subtract, multiply, divide, modulo, power), ON_NUMBERS = zip(
    _operator("add", lambda code, pc, a, b: _sum(code, pc, a + b), lambda a, b: a + b),
    _operator("sub", lambda code, pc, a, b: _sum(code, pc, a - b), lambda a, b: a - b),
    _operator("mul", lambda code, pc, a, b: _multiply_ints(a, b, True), lambda a, b: a * b),
    _operator("div", lambda code, pc, a, b: W_Float(divide_floats(float(a), float(b))),
              divide_floats),
    _operator("mod", lambda code, pc, a, b: _modulo_ints(a, b), _modulo_floats),
    _operator("pow", lambda code, pc, a, b: _power_of_ints(a, b), libm.power))
multiply_for_sum, _ = _operator(
    "mul", lambda code, pc, a, b: _multiply_ints(a, b, False), lambda a, b: a * b)


def negate(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    if isinstance(w_value, W_Int) and w_value.value != 0:
        return wrap_int(-w_value.value)
    w_number = to_number(w_value)
    if w_number is None:
        if isinstance(w_value, W_Cdata):
            return operations().calculate(runtime, UNM, w_value, w_value)
        return _call_metamethod(runtime, UNM, w_value, w_value)
    return W_Float(-w_number.as_float())
