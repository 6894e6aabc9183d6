"""LuaJIT's `bit` library. Results are signed 32-bit integers.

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

from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, is_short_constant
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
    """Only the low 32 bits of the result have a meaning."""
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Int):
        return w_value.value
    biased = check_float(arguments, position) + ROUNDING_BIAS
    if we_are_translated():
        return intmask(float2longlong(biased))
    return struct.unpack("q", struct.pack("d", biased))[0]


def check_shift(arguments, position):
    # type: (List[W_Root], int) -> int
    return check_bits(arguments, position) & 31


Bits = check_bits
Shift = check_shift


def wrap_bits(bits):
    # type: (int) -> W_Root
    return W_Int(signed32(bits))


@library.function("tobit", args=[Bits])
def bit_tobit(bits):
    # type: (int) -> W_Root
    return wrap_bits(bits)


@library.function("bnot", args=[Bits])
def bit_bnot(bits):
    # type: (int) -> W_Root
    return wrap_bits(~bits)


def _declare_fold(name, combine):
    # type: (str, Callable[[int, int], int]) -> None
    @jit.look_inside_iff(lambda arguments: is_short_constant(len(arguments)))
    def fold(arguments):
        # type: (List[W_Root]) -> int
        bits = check_bits(arguments, 1)
        for position in range(2, len(arguments) + 1):
            between_arguments()
            bits = combine(bits, check_bits(arguments, position))
        return bits

    def implementation(arguments):
        # type: (List[W_Root]) -> W_Root
        if len(arguments) == 2:
            return wrap_bits(combine(check_bits(arguments, 1), check_bits(arguments, 2)))
        return wrap_bits(fold(arguments))
    library.function(name, args=[Arguments])(func_with_new_name(implementation, "bit_" + name))


_declare_fold("band", operator.and_)
_declare_fold("bor", operator.or_)
_declare_fold("bxor", operator.xor)


@library.function("lshift", args=[Bits, Shift])
def bit_lshift(bits, count):
    # type: (int, int) -> W_Root
    return wrap_bits(unsigned32(bits) << count)


@library.function("rshift", args=[Bits, Shift])
def bit_rshift(bits, count):
    # type: (int, int) -> W_Root
    return wrap_bits(unsigned32(bits) >> count)


@library.function("arshift", args=[Bits, Shift])
def bit_arshift(bits, count):
    # type: (int, int) -> W_Root
    return W_Int(signed32(bits) >> count)


@library.function("rol", args=[Bits, Shift])
def bit_rol(bits, count):
    # type: (int, int) -> W_Root
    word = unsigned32(bits)
    return wrap_bits((word << count) | (word >> (32 - count)))


@library.function("ror", args=[Bits, Shift])
def bit_ror(bits, count):
    # type: (int, int) -> W_Root
    return bit_rol(bits, -count & 31)


@library.function("bswap", args=[Bits])
def bit_bswap(bits):
    # type: (int) -> W_Root
    return wrap_bits(((bits & 0xff) << 24) | ((bits & 0xff00) << 8) |
                     ((bits >> 8) & 0xff00) | ((bits >> 24) & 0xff))


@library.function("tohex", args=[Bits, Arguments])
def bit_tohex(bits, arguments):
    # type: (int, List[W_Root]) -> W_Root
    width = 8 if len(arguments) < 2 else signed32(check_bits(arguments, 2))
    return wrap_string(_hexadecimal(unsigned32(bits), width))


@jit.elidable
def _hexadecimal(word, width):
    # type: (int, int) -> str
    """A negative width asks for capitals."""
    alphabet = "0123456789ABCDEF" if width < 0 else "0123456789abcdef"
    count = min(abs(width), MAX_HEX_DIGITS)
    output = StringBuilder(count)
    for place in range(count - 1, -1, -1):
        output.append(alphabet[(word >> (4 * place)) & 15] if place < 8 else "0")
    return output.build()
