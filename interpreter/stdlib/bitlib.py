"""LuaJIT's `bit` library. Results are signed 32-bit integers, or 64-bit cdata for cdata.

No intermediate value overflows a machine word, since the JIT would infer wrong bounds from it.
"""
import operator
import struct
from typing import Callable, List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.rarithmetic import intmask
from rpython.rlib.rstring import StringBuilder
from rpython.tool.sourcetools import func_with_new_name

from interpreter.ffi import words
from interpreter.objects.cdata import W_Cdata, either_is_cdata
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, is_short_constant
from interpreter.stdlib.foreign import wide_bits
from interpreter.stdlib.foreign.type_arguments import check_word
from interpreter.stdlib.support.arguments import Arguments, argument, between_arguments, check_float
from interpreter.stdlib.support.int32 import signed32, unsigned32
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

# Adding this rounds a double to an integer, and leaves that in the low bits of the sum.
ROUNDING_BIAS = float(2 ** 52 + 2 ** 51)
MAX_HEX_DIGITS = 254

library = Library("bit")


def open_library(runtime):
    # type: (Runtime) -> W_Table
    return library.open(runtime)


def check_bits(arguments, position):
    # type: (List[W_Root], int) -> int
    """Only the low 32 bits of the result have a meaning, unless it is that of cdata."""
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Int):
        return w_value.value
    if isinstance(w_value, W_Cdata):
        return check_word(arguments, position)
    biased = check_float(arguments, position) + ROUNDING_BIAS
    if we_are_translated():
        return intmask(float2longlong(biased))
    return struct.unpack("q", struct.pack("d", biased))[0]


Bits = check_bits


def wrap_bits(bits):
    # type: (int) -> W_Root
    return W_Int(signed32(bits))


@library.function("tobit", args=[Bits])
def bit_tobit(bits):
    # type: (int) -> W_Root
    return wrap_bits(bits)


def _is_wide(arguments, position):
    # type: (List[W_Root], int) -> bool
    return isinstance(argument(arguments, position), W_Cdata)


def _wide_result(word, arguments):
    # type: (int, List[W_Root]) -> W_Root
    return wide_bits.wrap(word, wide_bits.is_unsigned(arguments, 1))


@library.function("bnot", args=[Bits, Arguments])
def bit_bnot(bits, arguments):
    # type: (int, List[W_Root]) -> W_Root
    return _wide_result(~bits, arguments) if _is_wide(arguments, 1) else wrap_bits(~bits)


def _declare_fold(name, combine):
    # type: (str, Callable[[int, int], int]) -> None
    @jit.look_inside_iff(lambda arguments: is_short_constant(len(arguments)))
    def fold(arguments):
        # type: (List[W_Root]) -> W_Root
        bits = check_bits(arguments, 1)
        is_wide = _is_wide(arguments, 1)
        for position in range(2, len(arguments) + 1):
            between_arguments()
            bits = combine(bits, check_bits(arguments, position))
            is_wide = is_wide or _is_wide(arguments, position)
        return fold_wide(arguments) if is_wide else wrap_bits(bits)

    @jit.unroll_safe
    def fold_wide(arguments):
        # type: (List[W_Root]) -> W_Root
        word, is_unsigned = _check_wide(arguments, 1), wide_bits.is_unsigned(arguments, 1)
        for position in range(2, len(arguments) + 1):
            word = combine(word, _check_wide(arguments, position))
            is_unsigned = is_unsigned or wide_bits.is_unsigned(arguments, position)
        return wide_bits.wrap(word, is_unsigned)

    def implementation(arguments):
        # type: (List[W_Root]) -> W_Root
        if len(arguments) != 2:
            return fold(arguments)
        if either_is_cdata(arguments[0], arguments[1]):
            return fold_wide(arguments)
        return wrap_bits(combine(check_bits(arguments, 1), check_bits(arguments, 2)))
    library.function(name, args=[Arguments])(func_with_new_name(implementation, "bit_" + name))


def _check_wide(arguments, position):
    # type: (List[W_Root], int) -> int
    """Beside cdata, a number keeps 64 bits."""
    if isinstance(argument(arguments, position), W_String):
        return words.from_float(check_float(arguments, position), False)
    return check_word(arguments, position)


_declare_fold("band", operator.and_)
_declare_fold("bor", operator.or_)
_declare_fold("bxor", operator.xor)


def _declare_shift(name, shift, shift_wide):
    # type: (str, Callable[[int, int], int], Callable[[int, int], int]) -> None
    def implementation(bits, count, arguments):
        # type: (int, int, List[W_Root]) -> W_Root
        if _is_wide(arguments, 1):
            return _wide_result(shift_wide(bits, count & 63), arguments)
        return wrap_bits(shift(bits, count & 31))
    library.function(name, args=[Bits, Bits, Arguments])(
        func_with_new_name(implementation, "bit_" + name))


def _rotate_left(bits, count):
    # type: (int, int) -> int
    word = unsigned32(bits)
    return (word << count) | (word >> (32 - count))


_declare_shift("lshift", lambda bits, count: unsigned32(bits) << count, words.shift_left)
_declare_shift("rshift", lambda bits, count: unsigned32(bits) >> count, words.shift_right)
_declare_shift("arshift", lambda bits, count: signed32(bits) >> count, wide_bits.shift_with_sign)
_declare_shift("rol", _rotate_left, wide_bits.rotate_left)
_declare_shift("ror", lambda bits, count: _rotate_left(bits, -count & 31), wide_bits.rotate_right)


@library.function("bswap", args=[Bits, Arguments])
def bit_bswap(bits, arguments):
    # type: (int, List[W_Root]) -> W_Root
    if _is_wide(arguments, 1):
        return _wide_result(wide_bits.swap_bytes(bits), arguments)
    return wrap_bits(((bits & 0xff) << 24) | ((bits & 0xff00) << 8) |
                     ((bits >> 8) & 0xff00) | ((bits >> 24) & 0xff))


@library.function("tohex", args=[Bits, Arguments])
def bit_tohex(bits, arguments):
    # type: (int, List[W_Root]) -> W_Root
    is_wide = _is_wide(arguments, 1)
    width = (16 if is_wide else 8) if len(arguments) < 2 else signed32(check_bits(arguments, 2))
    return wrap_string(_hexadecimal(bits if is_wide else unsigned32(bits), width))


@jit.elidable
def _hexadecimal(word, width):
    # type: (int, int) -> str
    """A negative width asks for capitals."""
    alphabet = "0123456789ABCDEF" if width < 0 else "0123456789abcdef"
    count = min(abs(width), MAX_HEX_DIGITS)
    output = StringBuilder(count)
    for place in range(count - 1, -1, -1):
        output.append(alphabet[(word >> (4 * place)) & 15] if place < 16 else "0")
    return output.build()
