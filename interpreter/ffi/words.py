"""C's arithmetic on 64-bit words, which wraps around. An unsigned word may be a negative int."""
import math
import sys

from rpython.rlib.objectmodel import try_inline, we_are_translated
from rpython.rlib.rarithmetic import int_c_div, int_c_mod, intmask, r_singlefloat, r_uint
from rpython.rtyper.lltypesystem import lltype, rffi

LOWEST = -sys.maxint - 1
TWO_TO_63 = float(2 ** 63)


@try_inline
def narrowed(word, width, is_signed):
    # type: (int, int, bool) -> int
    """As it comes back from an integer of `width` bytes."""
    if width >= 8:
        return word
    if not is_signed:
        return word & ((1 << 8 * width) - 1)
    if we_are_translated() and width == 4:
        return rffi.cast(lltype.Signed, rffi.cast(rffi.INT, word))  # one instruction
    return sign_extended(word, 8 * width)


def sign_extended(word, bits):
    # type: (int, int) -> int
    return shift_left(word, 64 - bits) >> (64 - bits)


def add(left, right):
    # type: (int, int) -> int
    return intmask(r_uint(left) + r_uint(right))


def subtract(left, right):
    # type: (int, int) -> int
    return intmask(r_uint(left) - r_uint(right))


def multiply(left, right):
    # type: (int, int) -> int
    return intmask(r_uint(left) * r_uint(right))


def divide(left, right, is_signed):
    # type: (int, int, bool) -> int
    """Where C leaves the result open, it is LuaJIT's, here and below."""
    if right == 0:
        return LOWEST
    if not is_signed:
        return intmask(r_uint(left) // r_uint(right))
    return subtract(0, left) if right == -1 else intmask(int_c_div(left, right))


def remainder(left, right, is_signed):
    # type: (int, int, bool) -> int
    if right == 0:
        return LOWEST
    if not is_signed:
        return intmask(r_uint(left) % r_uint(right))
    return 0 if right == -1 else intmask(int_c_mod(left, right))


def power(base, exponent, is_signed):
    # type: (int, int, bool) -> int
    if is_signed and exponent < 0 and base != 1 and base != -1:
        return sys.maxint if base == 0 else 0
    result = 1
    while exponent != 0:
        if exponent & 1:
            result = multiply(result, base)
        base = multiply(base, base)
        exponent = shift_right(exponent, 1)
    return result


def shift_left(word, count):
    # type: (int, int) -> int
    return intmask(r_uint(word) << count)


def shift_right(word, count):
    # type: (int, int) -> int
    """Without the sign."""
    return intmask(r_uint(word) >> count)


def is_less(left, right, is_signed):
    # type: (int, int, bool) -> bool
    return left < right if is_signed else r_uint(left) < r_uint(right)


@try_inline
def from_float(value, is_unsigned_word):
    # type: (float, bool) -> int
    if is_unsigned_word and value >= TWO_TO_63:
        value -= 2 * TWO_TO_63
    if not we_are_translated() and (math.isnan(value) or abs(value) >= TWO_TO_63):
        return LOWEST
    return int(value)


def to_float(word, is_signed):
    # type: (int, bool) -> float
    if is_signed or word >= 0:
        return float(word)
    return 2.0 * float(shift_right(word, 1) | (word & 1))


def rounded(value, width):
    # type: (float, int) -> float
    """As it comes back from a real of `width` bytes."""
    return float(r_singlefloat(value)) if width == 4 else value
