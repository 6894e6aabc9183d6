"""Hashes and equality for the contents of tables.

A table's hash is the sum of those of its pairs, so neither order nor layout matters. Unlike `==`,
these take NaN to equal NaN.
"""
import math

from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.equality import raw_equals
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import GOLDEN_RATIO, W_String
from interpreter.objects.values import W_Root

NO_HASH = 0
NAN_HASH = 0x7ff8 << 48
_MIXER = r_uint(0xD6E8FEB86659FD93)


@try_inline
def int_hash(value):
    # type: (int) -> int
    return intmask(float2longlong(float(value)))


def raw_hash(w_value):
    # type: (W_Root) -> int
    """Not for nil. A table counts by its identity."""
    if isinstance(w_value, W_Int):
        return int_hash(w_value.value)
    if isinstance(w_value, W_String):
        return w_value.hash()
    if isinstance(w_value, W_Float):
        # Adding 0 turns -0 into 0.
        value = w_value.value + 0.0
        return NAN_HASH if math.isnan(value) else intmask(float2longlong(value))
    return w_value.identity()


@try_inline
def _mixed(bits):
    # type: (r_uint) -> r_uint
    bits = (bits ^ (bits >> 32)) * _MIXER
    return bits ^ (bits >> 29)


@try_inline
def sum_of(left, right):
    # type: (int, int) -> int
    return intmask(r_uint(left) + r_uint(right))


@try_inline
def with_pair(total, key_hash, value_hash):
    # type: (int, int, int) -> int
    pair = _mixed(_mixed(r_uint(key_hash) + GOLDEN_RATIO) ^ _mixed(r_uint(value_hash)))
    return sum_of(total, intmask(pair))


@try_inline
def finished(total):
    # type: (int) -> int
    """The hash for a sum of pairs; never NO_HASH."""
    return total | 1


def is_nan(w_value):
    # type: (W_Root) -> bool
    return isinstance(w_value, W_Float) and math.isnan(w_value.value)


@try_inline
def same_value(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    return raw_equals(w_left, w_right) or (is_nan(w_right) and is_nan(w_left))
