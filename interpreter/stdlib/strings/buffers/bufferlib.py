"""`require "string.buffer"`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.errors import BadArgument, LibraryError, LuaError
from interpreter.objects.functions import LEAF
from interpreter.objects.luajit_numerals import luajit_text
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern, joined, wrap_char, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import (
    W_Root, W_Values, is_short_constant, known_length, pack, type_name, values_from)
from interpreter.stdlib.foreign.type_arguments import check_word
from interpreter.stdlib.strings.buffers import c_values, decoding, dictionaries, encoding
from interpreter.stdlib.strings.buffers.buffer import W_Buffer, check_buffer, check_text_or_buffer
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue
from interpreter.stdlib.strings.buffers.dictionaries import NO_DICTIONARIES
from interpreter.stdlib.strings.formatting.luajit_format import (
    converted_by_metamethod, format_as_luajit)
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import (
    Arguments, Given, Table, Text, Value, argument, between_arguments, check_float, optional,
    wrong_type)
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.runtime import Runtime, RuntimeState

library = Library("string.buffer")
methods = Library("buffer")

MAX_SIZE = 0x7fffff00

Buffer = check_buffer
OptionalTable = optional(Table, None)


def check_size(arguments, position):
    # type: (List[W_Root], int) -> int
    is_cdata = isinstance(argument(arguments, position), W_Cdata)
    size = float(check_word(arguments, position)) if is_cdata else check_float(arguments, position)
    if not -1.0 < size <= MAX_SIZE:
        raise BadArgument(position, "number out of range")
    return int(size)


class _Buffers(RuntimeState):
    _immutable_fields_ = ["w_metatable"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_metatable = w_methods = methods.new_table(runtime)
        w_methods.set_string(metatables.INDEX, w_methods)
        w_methods.set_string(metatables.METATABLE, intern("buffer"))
        w_methods.set_string(metatables.TOSTRING, w_methods.get_string(intern("tostring")))


@library.function("new", args=[Arguments], stack_use=LEAF)
def new(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_first = argument(arguments, 1)
    has_size = not isinstance(w_first, W_Table)
    size = check_size(arguments, 1) if has_size and w_first is not None else 0
    w_options = OptionalTable(arguments, 2 if has_size else 1)
    known = NO_DICTIONARIES if w_options is None else dictionaries.read_options(runtime, w_options)
    w_buffer = W_Buffer(known, runtime.state(_Buffers).w_metatable)
    w_buffer.queue.reserve(size)
    return w_buffer


@library.function("encode", args=[Given])
def encode(w_value):
    # type: (W_Root) -> W_Root
    queue = ByteQueue()
    encoding.encode(queue, w_value, NO_DICTIONARIES)
    return wrap_string(queue.text())


@library.function("decode", args=[check_text_or_buffer], stack_use=LEAF)
def decode(runtime, text):
    # type: (Runtime, str) -> W_Root
    queue = ByteQueue()
    queue.add(text)
    w_value = decoding.decode(runtime, queue, NO_DICTIONARIES)
    if queue.length() > 0:
        raise LibraryError("left-over data in buffer")
    return w_value


@methods.function("encode", args=[Buffer, Given])
def buffer_encode(w_buffer, w_value):
    # type: (W_Buffer, W_Root) -> W_Root
    encoding.encode(w_buffer.queue, w_value, w_buffer.known)
    return w_buffer


@methods.function("decode", args=[Buffer], stack_use=LEAF)
def buffer_decode(runtime, w_buffer):
    # type: (Runtime, W_Buffer) -> W_Root
    """After an error nothing has been taken, so a reader can add the rest and try again."""
    queue = w_buffer.queue
    start = queue.start
    try:
        return decoding.decode(runtime, queue, w_buffer.known)
    except LuaError:
        queue.start = start
        raise


@methods.function("free", args=[Buffer])
@jit.dont_look_inside
def buffer_free(w_buffer):
    # type: (W_Buffer) -> W_Root
    w_buffer.queue.free()
    return w_buffer


@methods.function("reset", args=[Buffer])
def buffer_reset(w_buffer):
    # type: (W_Buffer) -> W_Root
    w_buffer.queue.clear()
    return w_buffer


@methods.function("skip", args=[Buffer, check_size])
def buffer_skip(w_buffer, count):
    # type: (W_Buffer, int) -> W_Root
    w_buffer.queue.start += min(count, w_buffer.queue.length())
    return w_buffer


@methods.function("set", args=[Buffer, Value, Arguments], stack_use=LEAF)
def buffer_set(runtime, w_buffer, w_content, arguments):
    # type: (Runtime, W_Buffer, W_Root, List[W_Root]) -> W_Root
    if isinstance(w_content, W_Cdata):
        c_values.add_bytes(runtime, w_buffer.queue, arguments, check_size(arguments, 3), True)
        return w_buffer
    text = check_text_or_buffer(arguments, 2)
    w_buffer.queue.clear()
    w_buffer.queue.add(text)
    return w_buffer


@methods.function("putcdata", args=[Buffer, Value, Arguments], stack_use=LEAF)
def buffer_putcdata(runtime, w_buffer, w_content, arguments):
    # type: (Runtime, W_Buffer, W_Root, List[W_Root]) -> W_Root
    if not isinstance(w_content, W_Cdata):
        raise wrong_type(arguments, 2, "cdata")
    c_values.add_bytes(runtime, w_buffer.queue, arguments, check_size(arguments, 3), False)
    return w_buffer


@methods.function("reserve", args=[Buffer, check_size], stack_use=LEAF)
def buffer_reserve(runtime, w_buffer, count):
    # type: (Runtime, W_Buffer, int) -> W_Root
    queue = w_buffer.queue
    queue.reserve(count)
    return W_Values([c_values.pointer_into(runtime, queue, queue.end), W_Int(queue.room())])


@methods.function("commit", args=[Buffer, check_size])
def buffer_commit(w_buffer, count):
    # type: (W_Buffer, int) -> W_Root
    if count > w_buffer.queue.room():
        raise BadArgument(2, "number out of range")
    c_values.commit(w_buffer.queue, count)
    return w_buffer


@methods.function("ref", args=[Buffer], stack_use=LEAF)
def buffer_ref(runtime, w_buffer):
    # type: (Runtime, W_Buffer) -> W_Root
    queue = w_buffer.queue
    return W_Values([c_values.pointer_into(runtime, queue, queue.start), W_Int(queue.length())])


@methods.function("put", args=[Buffer, Arguments])
def buffer_put(runtime, w_buffer, arguments):
    # type: (Runtime, W_Buffer, List[W_Root]) -> W_Root
    _put(runtime, w_buffer, arguments, known_length(arguments))
    return w_buffer


@jit.look_inside_iff(lambda runtime, w_buffer, arguments, count: is_short_constant(count))
def _put(runtime, w_buffer, arguments, count):
    # type: (Runtime, W_Buffer, List[W_Root], int) -> None
    for position in range(2, count + 1):
        between_arguments()
        w_value = argument(arguments, position)
        if w_value is w_buffer:
            raise BadArgument(position, "cannot put buffer into itself")
        text = _text_of(w_value)
        if text is None:
            text = _text_of(converted_by_metamethod(runtime, w_value))
            if text is None:
                raise wrong_type(arguments, position, "string/number/__tostring")
        w_buffer.queue.add(text)


def _text_of(w_value):
    # type: (W_Root) -> str
    return w_value.queue.text() if isinstance(w_value, W_Buffer) else luajit_text(w_value)


@methods.function("putf", args=[Buffer, Text, Arguments])
def buffer_putf(runtime, w_buffer, source, arguments):
    # type: (Runtime, W_Buffer, str, List[W_Root]) -> W_Root
    try:
        w_buffer.queue.add(format_as_luajit(runtime, source, values_from(arguments, 1)))
    except BadArgument as error:
        error.position += int(error.w_value is None)
        raise
    return w_buffer


@methods.function("get", args=[Buffer, Arguments])
def buffer_get(w_buffer, arguments):
    # type: (W_Buffer, List[W_Root]) -> W_Root
    if len(arguments) <= 2:
        return _get(w_buffer.queue, arguments, 2)
    return pack(_get_several(w_buffer.queue, arguments, known_length(arguments) - 1))


@jit.look_inside_iff(lambda queue, arguments, count: is_short_constant(count))
def _get_several(queue, arguments, count):
    # type: (ByteQueue, List[W_Root], int) -> List[W_Root]
    results = [None] * count  # type: List[W_Root]
    for i in range(count):
        results[i] = _get(queue, arguments, i + 2)
    return results


def _get(queue, arguments, position):
    # type: (ByteQueue, List[W_Root], int) -> W_Root
    count = queue.length()
    if argument(arguments, position) is not None:
        count = min(count, check_size(arguments, position))
    return wrap_char(chr(queue.take_byte())) if count == 1 else wrap_string(queue.take(count))


@methods.function("tostring", args=[Buffer])
def buffer_tostring(w_buffer):
    # type: (W_Buffer) -> W_Root
    return wrap_string(w_buffer.queue.text())


@methods.function("__len", args=[Buffer])
def buffer_length(w_buffer):
    # type: (W_Buffer) -> W_Root
    return W_Int(w_buffer.queue.length())


@methods.function("__concat", args=[Value, Value])
def buffer_concatenate(w_left, w_right):
    # type: (W_Root, W_Root) -> W_Root
    left, right = _text_of(w_left), _text_of(w_right)
    if left is None or right is None:
        raise LibraryError(
            "attempt to concatenate a %s value" % type_name(w_left if left is None else w_right))
    return wrap_string(joined(left, right))


def open_library(runtime):
    # type: (Runtime) -> None
    preloading.offer(runtime, library.name, library.new_table(runtime))
