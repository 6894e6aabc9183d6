"""Calls of C functions. `arguments[0]` is always the function."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import keepalive_until_here

from interpreter.ffi import words
from interpreter.ffi.calls import by_value, callbacks, native, registers, signatures
from interpreter.ffi.data import raw, reading, scalars
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.data.values import W_Located, W_Pointer, W_Real, W_Type, W_Typed
from interpreter.ffi.types import primitives
from interpreter.ffi.types.model import (
    WORD, Complex, CType, Function, Real, Scalar, Vector, Void, function_of)
from interpreter.objects.errors import BadArgument, Fault
from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Float, W_Number
from interpreter.objects.values import NO_VALUES, W_Boolean, W_Root
from interpreter.vm.runtime import Runtime

MAX_ARGUMENTS = 255


def call(runtime, w_callee, function, arguments):
    # type: (Runtime, W_Located, Function, List[W_Root]) -> W_Root
    count, wanted = len(arguments) - 1, len(function.parameters)
    if count != wanted and not (function.is_variadic and count > wanted) or count > MAX_ARGUMENTS:
        raise Fault("wrong number of arguments for function call")
    address = w_callee.start()
    if w_callee.value_type() is function:
        address = jit.promote(address)
    if address == 0:
        raise Fault("attempt to call a NULL pointer")
    if count <= native.MAX_WORDS + native.MAX_REALS:
        count = jit.promote(count)
        if _fits_registers(function, arguments, count):
            return _call_in_registers(runtime, address, function, arguments, count)
    return _call_through_libffi(runtime, address, function, arguments)


def _parameter(function, arguments, position):
    # type: (Function, List[W_Root], int) -> CType
    """Its plain type, which in the variable part follows from the value."""
    if position <= len(function.parameters):
        return function.parameters[position - 1].plain
    w_value = reading.dereferenced(arguments[position])
    if isinstance(w_value, W_Number) or isinstance(w_value, W_Real):
        return primitives.DOUBLE
    if isinstance(w_value, W_Boolean):
        return primitives.BOOL
    if isinstance(w_value, W_Typed) and not isinstance(w_value, W_Type):
        plain = w_value.value_type()
        if isinstance(plain, Scalar) or isinstance(plain, Complex) or isinstance(plain, Vector):
            return plain
    return primitives.ANY_POINTER


def _is_scalar(plain):
    # type: (CType) -> bool
    return isinstance(plain, Scalar) and plain.width <= WORD


@jit.unroll_safe
def _fits_registers(function, arguments, count):
    # type: (Function, List[W_Root], int) -> bool
    reals = 0
    for position in range(1, count + 1):
        plain = _parameter(function, arguments, position)
        if not _is_scalar(plain):
            return False
        reals += int(isinstance(plain, Real))
    result = function.result.plain
    return (reals <= native.MAX_REALS and count - reals <= native.MAX_WORDS and
            (isinstance(result, Void) or _is_scalar(result)))


def _word_for(runtime, scalar, w_value):
    # type: (Runtime, Scalar, W_Root) -> int
    function = function_of(scalar)
    if function is not None and isinstance(w_value, W_Function):
        return callbacks.callback_for_argument(runtime, function, w_value)
    return scalars.to_word(runtime, scalar, w_value)


def _bad_argument(error, position):
    # type: (Mismatch, int) -> BadArgument
    """The call has no level of its own."""
    failure = BadArgument(position, error.reason)
    failure.level = 0
    return failure


@jit.unroll_safe
def _call_in_registers(runtime, address, function, arguments, count):
    # type: (Runtime, int, Function, List[W_Root], int) -> W_Root
    row = registers.Registers()
    for position in range(1, count + 1):
        scalar = _parameter(function, arguments, position)
        assert isinstance(scalar, Scalar)
        try:
            if isinstance(scalar, Real):
                value = scalars.to_double(scalar, arguments[position])
                row.add_real(registers.from_single(value) if scalar.width == 4 else value)
            else:
                row.add_word(_word_for(runtime, scalar, arguments[position]))
        except Mismatch as error:
            raise _bad_argument(error, position)
    result = function.result.plain
    if isinstance(result, Real):
        value = registers.call_for_real(row, address, function.is_variadic)
        keepalive_until_here(arguments)
        return W_Float(registers.to_single(value) if result.width == 4 else value)
    word = registers.call_for_word(row, address, function.is_variadic)
    keepalive_until_here(arguments)
    if not isinstance(result, Scalar):
        return NO_VALUES
    return reading.wrap_word(result, words.narrowed(word, result.width, result.is_signed()))


@jit.dont_look_inside
def _call_through_libffi(runtime, address, function, arguments):
    # type: (Runtime, int, Function, List[W_Root]) -> W_Root
    result = function.result.plain
    parameters = [_parameter(function, arguments, i) for i in range(1, len(arguments))][:]
    if function.is_variadic:
        signature = signatures.signature_for(result, parameters)
    else:
        signature = signatures.signature_of(function)
    size = offset = signatures.slot_size(result)
    for plain in parameters:
        size += signatures.slot_size(plain)
    start, block = raw.allocate(size, signatures.SLOT_ALIGNMENT)
    w_buffer = W_Pointer(primitives.VOID_POINTER, start, block)
    for i in range(len(parameters)):
        plain, w_value = parameters[i], arguments[i + 1]
        try:
            if isinstance(plain, Scalar) and function_of(plain) is not None:
                w_buffer.store_word(plain, offset, 0, _word_for(runtime, plain, w_value))
            else:
                by_value.put(runtime, plain, w_buffer, offset, w_value)
        except Mismatch as error:
            raise _bad_argument(error, i + 1)
        offset += signatures.slot_size(plain)
    native.call(signature, address, start)
    keepalive_until_here(arguments)
    raw.keep(block)
    callbacks.machine.raise_error()
    return NO_VALUES if isinstance(result, Void) else by_value.take(result, w_buffer)
