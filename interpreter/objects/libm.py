"""The C library's mathematics, as pure functions that never raise and leave errno unread.

Untranslated, they are reached through ctypes: Python's `math` raises where C gives NaN or an
infinity, and rffi would start a C compiler.
"""
import ctypes
import ctypes.util
import math
from typing import Any, Callable, List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong, longlong2float
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import rffi
from rpython.rtyper.lltypesystem.module.ll_math import sqrt_nonneg
from rpython.tool.sourcetools import func_with_new_name
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects import c_errno

_libm = ExternalCompilationInfo(includes=["math.h"], libraries=["m"])
_host_libm = ctypes.CDLL(None)
if not hasattr(_host_libm, "tanh"):
    _host_libm = ctypes.CDLL(ctypes.util.find_library("m"))
_HOST_TYPES = {rffi.DOUBLE: ctypes.c_double, rffi.INT: ctypes.c_int}


def _bind(name, parameters):
    # type: (str, List[Any]) -> Callable[..., float]
    c_function = rffi.llexternal(
        name, parameters, rffi.DOUBLE,
        compilation_info=_libm, sandboxsafe=True, elidable_function=True)
    host_function = getattr(_host_libm, name)
    host_function.argtypes = [_HOST_TYPES[parameter] for parameter in parameters]
    host_function.restype = ctypes.c_double

    def call(*arguments):
        # type: (*Any) -> float
        if we_are_translated():
            return c_function(*arguments)
        return host_function(*arguments)
    return func_with_new_name(call, "libm_" + name)


acos = _bind("acos", [rffi.DOUBLE])
asin = _bind("asin", [rffi.DOUBLE])
atan = _bind("atan", [rffi.DOUBLE])
atan2 = _bind("atan2", [rffi.DOUBLE, rffi.DOUBLE])
ceil = _bind("ceil", [rffi.DOUBLE])
cos = _bind("cos", [rffi.DOUBLE])
cosh = _bind("cosh", [rffi.DOUBLE])
exp = _bind("exp", [rffi.DOUBLE])
floor = _bind("floor", [rffi.DOUBLE])
fmod = _bind("fmod", [rffi.DOUBLE, rffi.DOUBLE])
log = _bind("log", [rffi.DOUBLE])
log2 = _bind("log2", [rffi.DOUBLE])
log10 = _bind("log10", [rffi.DOUBLE])
sin = _bind("sin", [rffi.DOUBLE])
sinh = _bind("sinh", [rffi.DOUBLE])
tan = _bind("tan", [rffi.DOUBLE])
tanh = _bind("tanh", [rffi.DOUBLE])
_power = _bind("pow", [rffi.DOUBLE, rffi.DOUBLE])
# LuaJIT has instructions for these two, which set no errno.
ldexp = jit.elidable(c_errno.preserved(_bind("ldexp", [rffi.DOUBLE, rffi.INT])))
_sqrt = jit.elidable(c_errno.preserved(_bind("sqrt", [rffi.DOUBLE])))


def power(base, exponent):
    # type: (float, float) -> float
    return _square(base) if exponent == 2.0 else _power(base, exponent)


@jit.elidable
def _square(value):
    # type: (float) -> float
    """`pow` may be off by 0.52 units of the last place. So it gives the rounded product, unless the
    exact one lies almost halfway between two doubles. Dekker's method finds where it lies."""
    if 1e-100 < abs(value) < 1e100:
        high = longlong2float(float2longlong(value) >> 27 << 27)
        low, square = value - high, value * value
        if square + 1.125 * (high * high - square + 2.0 * high * low + low * low) == square:
            return square
    return _power(value, 2.0)


def sqrt(value):
    # type: (float) -> float
    if we_are_translated() and value >= 0.0:
        return sqrt_nonneg(value)  # one instruction in compiled code
    return _sqrt(value)


def has_sign_bit(value):
    # type: (float) -> bool
    """Tells -0 from 0, without a call in compiled code."""
    if we_are_translated():
        return float2longlong(value) < 0
    return math.copysign(1.0, value) < 0.0
