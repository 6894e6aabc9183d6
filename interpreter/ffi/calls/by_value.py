"""Arguments and results in the buffers of libffi, where every integer fills a word."""
from interpreter.ffi.data import raw, reading, scalars, writing
from interpreter.ffi.data.values import W_Pointer, copy_aggregate, new_aggregate
from interpreter.ffi.types.model import CType, Real, Record, Reference, Scalar
from interpreter.ffi.types.primitives import INT64, VOID_POINTER
from interpreter.objects.values import W_Root
from interpreter.vm.runtime import Runtime


def view(address):
    # type: (int) -> W_Pointer
    return W_Pointer(VOID_POINTER, address, raw.NO_OWNER)


def put(runtime, plain, w_buffer, offset, w_value):
    # type: (Runtime, CType, W_Pointer, int, W_Root) -> None
    if isinstance(plain, Scalar) and not isinstance(plain, Real):
        w_buffer.store_word(INT64, offset, 0, scalars.to_word(runtime, plain, w_value))
    else:
        writing.store(runtime, plain, w_buffer, offset, 0, w_value)


def take(plain, w_buffer):
    # type: (CType, W_Pointer) -> W_Root
    if isinstance(plain, Reference):
        return reading.wrap_word(plain, w_buffer.load_word(plain, 0, 0))
    if not isinstance(plain, Record):
        return reading.load(plain, w_buffer, 0, 0)
    w_copy = new_aggregate(plain)
    copy_aggregate(plain, w_copy, 0, w_buffer, 0)
    return w_copy
