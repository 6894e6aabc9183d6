"""Buffers and the FFI: pointers to their bytes, and the cdata that can be serialized."""
from typing import List

from rpython.rlib import jit, rgc
from rpython.rlib.longlong2float import float2longlong, longlong2float
from rpython.rlib.rarithmetic import intmask, r_int64
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.ffi.data import raw
from interpreter.ffi.data.values import W_Integral, W_Located, W_Pointer, new_aggregate
from interpreter.ffi.types.derived import pointer_to
from interpreter.ffi.types.primitives import ANY_POINTER, COMPLEX, DOUBLE, INT64, UINT8, UINT64
from interpreter.objects.values import W_Root
from interpreter.stdlib.foreign import ffilib
from interpreter.stdlib.foreign.type_arguments import check_pointer
from interpreter.stdlib.strings.buffers import wire_format as wire
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue
from interpreter.vm.runtime import Runtime

BYTE_POINTER = pointer_to(UINT8)


@jit.dont_look_inside
def shared_address(queue, index):
    # type: (ByteQueue, int) -> int
    if queue.data:
        # Tells the JIT that what it knows of the bytes must be stored, and may then change.
        queue.data[0] = queue.data[0]
    return rffi.cast(lltype.Signed, queue.pointer(index))


def pointer_into(runtime, queue, index):
    # type: (Runtime, ByteQueue, int) -> W_Pointer
    if not runtime.may_have_cdata():
        runtime.admit_cdata()
    return W_Pointer(BYTE_POINTER, shared_address(queue, index), rgc.cast_instance_to_gcref(queue))


def commit(queue, count):
    # type: (ByteQueue, int) -> None
    """Of bytes that have been written behind the content."""
    shared_address(queue, 0)
    queue.end += count


def add_bytes(runtime, queue, arguments, count, replaces):
    # type: (Runtime, ByteQueue, List[W_Root], int, bool) -> None
    """From the second argument, which may point into the queue itself."""
    w_source = check_pointer(runtime, arguments, 2, ANY_POINTER)
    text = raw.text_at(ffilib.check_not_null(w_source, 2, count), count, w_source.block)
    if replaces:
        queue.clear()
    queue.add(text)


def encode(queue, w_value):
    # type: (ByteQueue, W_Root) -> bool
    """False for a value that cannot be."""
    if isinstance(w_value, W_Integral):
        plain = w_value.value_type()
        if plain is INT64 or plain is UINT64:
            queue.add_byte(wire.INT64 if plain is INT64 else wire.UINT64)
            wire.add_word(queue, w_value.word, 8)
            return True
    elif isinstance(w_value, W_Located) and w_value.value_type() is COMPLEX:
        queue.add_byte(wire.COMPLEX)
        for part in range(2):
            wire.add_word(queue, intmask(float2longlong(w_value.load_real(DOUBLE, 0, part))), 8)
        return True
    return False


def decode(runtime, queue, tag):
    # type: (Runtime, ByteQueue, int) -> W_Root
    """After the tag. None if it is unknown."""
    if not wire.INT64 <= tag <= wire.COMPLEX:
        return None
    runtime.admit_cdata()
    if tag != wire.COMPLEX:
        return W_Integral(INT64 if tag == wire.INT64 else UINT64, wire.take_word(queue, 8))
    w_complex = new_aggregate(COMPLEX)
    for part in range(2):
        w_complex.store_real(DOUBLE, 0, part, longlong2float(r_int64(wire.take_word(queue, 8))))
    return w_complex
