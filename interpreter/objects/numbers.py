"""Numbers. Lua sees only doubles; W_Int is a faster form of some of them.

A W_Float may hold an integral value too, so nothing may depend on which form a number has.
"""
import math
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import ovfcheck, r_uint

from interpreter.objects.values import W_Root

# -INT_LIMIT <= W_Int.value < INT_LIMIT. Within 2^51, integer `%` agrees with a - floor(a/b)*b
# on doubles, and sums cannot wrap a machine word. A sum that is only a key may be twice that.
INT_BITS = 51
INT_LIMIT = 1 << INT_BITS
FLOAT_INT_LIMIT = float(INT_LIMIT)


class W_Number(W_Root):
    _attrs_ = []  # type: List[str]

    def type_name(self):
        # type: () -> str
        return "number"

    def as_float(self):
        # type: () -> float
        raise NotImplementedError


class W_Int(W_Number):
    _immutable_fields_ = ["value"]

    def __init__(self, value):
        # type: (int) -> None
        self.value = value

    def as_float(self):
        # type: () -> float
        return float(self.value)


class W_Float(W_Number):
    _immutable_fields_ = ["value"]

    def __init__(self, value):
        # type: (float) -> None
        self.value = value

    def as_float(self):
        # type: () -> float
        return self.value


@try_inline
def fits_int(value):
    # type: (int) -> bool
    if jit.we_are_jitted():
        # One multiplication and one guard, which the optimizer drops when it knows the range.
        try:
            ovfcheck(value * (1 << (63 - INT_BITS)))
        except OverflowError:
            return False
        return True
    return r_uint(value) + r_uint(INT_LIMIT) < r_uint(2 * INT_LIMIT)


@try_inline
def wrap_int(value):
    # type: (int) -> W_Number
    """Any machine integer. Use W_Int directly for one that is known to be small."""
    if fits_int(value):
        return W_Int(value)
    return W_Float(float(value))


def checked_key(w_key):
    # type: (W_Root) -> W_Root
    """A key as an ordinary value, for a metamethod."""
    if isinstance(w_key, W_Int) and not fits_int(w_key.value):
        return W_Float(float(w_key.value))
    return w_key


@try_inline
def in_int_range(value):
    # type: (float) -> bool
    return abs(value) < FLOAT_INT_LIMIT


def wrap_number(value):
    # type: (float) -> W_Number
    """A W_Int where that is exact: for results that are likely to be counts or indexes."""
    if in_int_range(value):
        whole = int(value)
        if float(whole) == value and (whole != 0 or math.copysign(1.0, value) > 0.0):
            return W_Int(whole)
    return W_Float(value)


@try_inline
def floor_to_int(value):
    # type: (float) -> int
    """For a value in_int_range; without a branch or a call."""
    whole = int(value)
    return whole - int(float(whole) > value)
