"""What stands for nil in an array of unboxed numbers."""
import math
import sys

from rpython.rlib.longlong2float import float2longlong, longlong2float
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import intmask, r_int64
from rpython.rlib.rfloat import NAN
from rpython.rtyper.lltypesystem import lltype

INT_HOLE = -sys.maxint - 1
# A signalling NaN, which no arithmetic gives.
_FLOAT_HOLE_BITS = 0x7ff4f05717a9c3d1

# As a constant, the NaN would lose its bits on the way to C.
_bits = lltype.malloc(lltype.Struct("hole", ("value", lltype.Signed)), flavor="raw", immortal=True)
_bits.value = _FLOAT_HOLE_BITS


@try_inline
def float_hole():
    # type: () -> float
    return longlong2float(r_int64(_bits.value))


@try_inline
def is_float_hole(value):
    # type: (float) -> bool
    return math.isnan(value) and intmask(float2longlong(value)) == _FLOAT_HOLE_BITS


@try_inline
def never_a_hole(value):
    # type: (float) -> float
    """For a number from outside Lua, which may have any bits."""
    return NAN if is_float_hole(value) else value


class _Doubles(object):
    _immutable_fields_ = ["may_have_any_bits?"]

    def __init__(self):
        # type: () -> None
        self.may_have_any_bits = False


_doubles = _Doubles()


def admit_any_bits():
    # type: () -> None
    """For the FFI, whose loads are too many to check. From now on the stores of items are."""
    if not _doubles.may_have_any_bits:
        _doubles.may_have_any_bits = True


@try_inline
def as_item(value):
    # type: (float) -> float
    return never_a_hole(value) if _doubles.may_have_any_bits else value
