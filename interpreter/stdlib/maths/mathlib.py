"""The `math` library. A result is a W_Int where that is exact and cheap to know."""
import math
from typing import Callable, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import specialize
from rpython.rlib.rfloat import INFINITY
from rpython.tool.sourcetools import func_with_new_name

from interpreter.objects import libm
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.numbers import (
    W_Float, W_Int, W_Number, floor_to_int, in_int_range, wrap_int)
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, is_short_constant
from interpreter.stdlib.maths.random_numbers import RandomNumbers
from interpreter.stdlib.support.arguments import (
    Arguments, Float, Int, Number, between_arguments, check_float, check_int, check_number)
from interpreter.stdlib.support.int32 import signed32
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

RADIANS_PER_DEGREE = math.pi / 180.0

library = Library("math")


def open_library(runtime):
    # type: (Runtime) -> W_Table
    return complete(library.open(runtime))


def complete(w_library):
    # type: (W_Table) -> W_Table
    w_library.set_string(intern("mod"), w_library.get_string(intern("fmod")))
    w_library.set_string(intern("pi"), W_Float(math.pi))
    w_library.set_string(intern("huge"), W_Float(INFINITY))
    return w_library


def _declare_unary(name, function):
    # type: (str, Callable[[float], float]) -> None
    def implementation(value):
        # type: (float) -> W_Root
        return W_Float(function(value))
    library.function(name, args=[Float])(func_with_new_name(implementation, "math_" + name))


for _name in "acos asin atan cos cosh exp log log10 sin sinh sqrt tan tanh".split():
    _declare_unary(_name, getattr(libm, _name))


# The reference, as gcc compiles it, checks the second argument of these functions first.

@library.function("atan2", args=[Arguments])
def math_atan2(arguments):
    # type: (List[W_Root]) -> W_Root
    x = check_float(arguments, 2)
    return W_Float(libm.atan2(check_float(arguments, 1), x))


@library.function("pow", args=[Arguments])
def math_pow(arguments):
    # type: (List[W_Root]) -> W_Root
    exponent = check_float(arguments, 2)
    return W_Float(libm.power(check_float(arguments, 1), exponent))


@library.function("ldexp", args=[Arguments])
def math_ldexp(arguments):
    # type: (List[W_Root]) -> W_Root
    exponent = check_int(arguments, 2)
    return W_Float(libm.ldexp(check_float(arguments, 1), exponent))


@library.function("fmod", args=[Arguments])
def math_fmod(arguments):
    # type: (List[W_Root]) -> W_Root
    w_divisor = check_number(arguments, 2)
    w_dividend = check_number(arguments, 1)
    if isinstance(w_dividend, W_Int) and isinstance(w_divisor, W_Int) and w_divisor.value > 0:
        if w_dividend.value >= 0:
            return W_Int(w_dividend.value % w_divisor.value)
        remainder = -w_dividend.value % w_divisor.value
        return W_Int(-remainder) if remainder != 0 else W_Float(-0.0)
    return W_Float(_float_remainder(w_dividend.as_float(), w_divisor.as_float()))


@jit.elidable
def _float_remainder(dividend, divisor):
    # type: (float, float) -> float
    # The C function takes a step for each bit of the quotient.
    if dividend > 0.0 and divisor > 0.0 and _is_small_whole(dividend) and _is_small_whole(divisor):
        return float(int(dividend) % int(divisor))
    return libm.fmod(dividend, divisor)


def _is_small_whole(value):
    # type: (float) -> bool
    return in_int_range(value) and float(int(value)) == value


@library.function("deg", args=[Float])
def math_deg(radians):
    # type: (float) -> W_Root
    return W_Float(radians / RADIANS_PER_DEGREE)


@library.function("rad", args=[Float])
def math_rad(degrees):
    # type: (float) -> W_Root
    return W_Float(degrees * RADIANS_PER_DEGREE)


@library.function("abs", args=[Number])
def math_abs(w_number):
    # type: (W_Number) -> W_Root
    if isinstance(w_number, W_Int):
        return wrap_int(abs(w_number.value))
    return W_Float(abs(w_number.as_float()))


@library.function("floor", args=[Number])
def math_floor(w_number):
    # type: (W_Number) -> W_Number
    if isinstance(w_number, W_Int):
        return w_number
    value = w_number.as_float()
    if not in_int_range(value):
        return W_Float(libm.floor(value))
    return _rounded(floor_to_int(value), value)


@library.function("ceil", args=[Number])
def math_ceil(w_number):
    # type: (W_Number) -> W_Number
    if isinstance(w_number, W_Int):
        return w_number
    value = w_number.as_float()
    if not in_int_range(abs(value) + 1.0):
        return W_Float(libm.ceil(value))
    return _rounded(-floor_to_int(-value), value)


def _rounded(whole, value):
    # type: (int, float) -> W_Number
    # One test, so that compiled code does not branch on ordinary zeros or on signs.
    if (whole == 0) & libm.has_sign_bit(value):
        return W_Float(-0.0)
    return W_Int(whole)


@library.function("modf", args=[Float])
def math_modf(value):
    # type: (float) -> W_Root
    if in_int_range(value):
        w_whole = _rounded(int(value), value)
    else:
        w_whole = W_Float(libm.floor(value) if value > 0.0 else libm.ceil(value))
    whole = w_whole.as_float()
    if whole == value:
        return W_Values([w_whole, W_Float(-0.0 if libm.has_sign_bit(value) else 0.0)])
    return W_Values([w_whole, W_Float(value - whole)])


@library.function("frexp", args=[Float])
def math_frexp(value):
    # type: (float) -> W_Root
    mantissa, exponent = math.frexp(value)
    return W_Values([W_Float(mantissa), W_Int(exponent)])


@library.function("min", args=[Arguments])
def math_min(arguments):
    # type: (List[W_Root]) -> W_Root
    return extreme(arguments, False, False)


@library.function("max", args=[Arguments])
def math_max(arguments):
    # type: (List[W_Root]) -> W_Root
    return extreme(arguments, True, False)


@jit.look_inside_iff(lambda arguments, greatest, prefers_later: is_short_constant(len(arguments)))
def extreme(arguments, greatest, prefers_later):
    # type: (List[W_Root], bool, bool) -> W_Number
    """`prefers_later` decides between zeros, and where there is a NaN."""
    w_best = check_number(arguments, 1)
    for position in range(2, len(arguments) + 1):
        between_arguments()
        w_next = check_number(arguments, position)
        if jit.we_are_jitted() and isinstance(w_best, W_Int) and isinstance(w_next, W_Int):
            # Without a branch, which would split the trace.
            step = w_next.value - w_best.value
            w_best = W_Int(w_best.value + step * int(_improves(step, 0, greatest)))
        elif (not _improves(w_best.as_float(), w_next.as_float(), greatest) if prefers_later
              else _improves(w_next.as_float(), w_best.as_float(), greatest)):
            w_best = w_next
    return w_best


@specialize.argtype(0)
def _improves(candidate, best, greatest):
    # type: (float, float, bool) -> bool
    return candidate > best if greatest else candidate < best


@library.function("random", args=[Arguments], stack_use=LEAF)
def math_random(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    return scale_random(runtime.state(RandomNumbers).next_fraction(), arguments)


def scale_random(fraction, arguments):
    # type: (float, List[W_Root]) -> W_Root
    count = len(arguments)
    if count == 0:
        return W_Float(fraction)
    if count > 2:
        raise LibraryError("wrong number of arguments")
    low = 1 if count == 1 else check_int(arguments, 1)
    high = check_int(arguments, count)
    if low > high:
        raise BadArgument(count, "interval is empty")
    # The size of the interval overflows as it does in the reference.
    return W_Int(floor_to_int(fraction * signed32(high - low + 1)) + low)


@library.function("randomseed", args=[Int], stack_use=LEAF)
def math_randomseed(runtime, seed):
    # type: (Runtime, int) -> W_Root
    runtime.state(RandomNumbers).seed(seed)
    return NO_VALUES
