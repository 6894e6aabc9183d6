"""`ffi.new` and `ffi.cast`."""
from typing import List

from interpreter.ffi.data import metatypes, raw, scalars, writing
from interpreter.ffi.data.mismatches import Mismatch, too_many_initializers, unknown_size
from interpreter.ffi.data.values import (
    W_Integral, W_Located, W_Pointer, W_Real, W_Typed, W_VariableSized, new_aggregate)
from interpreter.ffi.types import primitives
from interpreter.ffi.types.model import (
    UNKNOWN, WORD, Complex, CType, Integral, Pointer, Real, Record, Scalar, Sequence, Vector,
    size_with)
from interpreter.objects.values import W_Root, known_length
from interpreter.vm import metatables
from interpreter.vm.runtime import Runtime


def new(runtime, ctype, arguments):
    # type: (Runtime, CType, List[W_Root]) -> W_Typed
    """`arguments[0]` is the type. Raises Mismatch."""
    plain, count = ctype.plain, known_length(arguments)
    if isinstance(plain, Scalar) and plain.width <= WORD:
        if count > 2:
            raise too_many_initializers(plain)
        return _zero(ctype) if count < 2 else _scalar(runtime, ctype, arguments[1], False)
    first, length = 1, plain.length if isinstance(plain, Sequence) else UNKNOWN
    if plain.variable_item_size() >= 0:
        first, length = 2, scalars.to_integer(primitives.INT64, arguments[1] if count > 1 else None)
        w_new = _variable_sized(ctype, length)
    elif plain.size() < 0:
        raise _size_error()
    else:
        w_new = new_aggregate(ctype)
    if count > first:
        writing.initialize(runtime, plain, length, w_new, arguments, first)
    if isinstance(plain, Record):
        w_finalizer = metatypes.metamethod(runtime, plain, metatables.GC)
        if w_finalizer is not None:
            metatypes.set_finalizer(runtime, w_new, w_finalizer)
    return w_new


def _size_error():
    # type: () -> Mismatch
    error = unknown_size()
    error.position = 1
    return error


def _variable_sized(ctype, length):
    # type: (CType, int) -> W_Located
    size = size_with(ctype, length)
    if size == UNKNOWN:
        raise _size_error()
    address, block = raw.allocate(size, ctype.alignment())
    return W_VariableSized(ctype, address, block, size)


def _zero(ctype):
    # type: (CType) -> W_Typed
    if isinstance(ctype.plain, Pointer):
        return W_Pointer(ctype, 0, raw.NO_OWNER)
    return W_Real(ctype, 0.0) if isinstance(ctype.plain, Real) else W_Integral(ctype, 0)


def _scalar(runtime, ctype, w_value, is_cast):
    # type: (Runtime, CType, W_Root, bool) -> W_Typed
    plain = ctype.plain
    if isinstance(plain, Integral):
        return W_Integral(ctype, scalars.to_integer(plain, w_value, is_cast))
    if isinstance(plain, Real):
        return W_Real(ctype, scalars.to_real(plain, w_value))
    return scalars.to_pointer(runtime, ctype, w_value, is_cast)


def cast(runtime, ctype, w_value):
    # type: (Runtime, CType, W_Root) -> W_Typed
    """None if nothing can be cast to the type."""
    plain = ctype.plain
    if isinstance(plain, Scalar) and plain.width <= WORD:
        return _scalar(runtime, ctype, w_value, True)
    if isinstance(plain, Complex) or isinstance(plain, Vector):
        return new(runtime, ctype, [None, w_value])
    return None


def imaginary(value):
    # type: (float) -> W_Typed
    w_new = new_aggregate(primitives.COMPLEX)
    w_new.store_real(primitives.DOUBLE, 0, 1, value)
    return w_new
