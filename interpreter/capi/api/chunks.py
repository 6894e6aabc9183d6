"""Loading and dumping functions."""
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.capi import shim
from interpreter.capi.api.calling import report, succeed
from interpreter.capi.c_strings import Characters, string_from
from interpreter.capi.entries import entry, error_of_callout
from interpreter.capi.metering import metered
from interpreter.capi.stacks import Stack
from interpreter.objects.errors import LuaError, OutOfMemory
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.string import wrap_string
from interpreter.stdlib.base.loading import ANY_MODE, LoadError, load_file, load_text
from interpreter.stdlib.strings.dump import string_dump
from interpreter.stdlib.support import libc
from interpreter.vm.calls import unwinding


def _load(stack, text, request):
    # type: (Stack, str, int) -> int
    """`request` points to the name and the mode. Without text, the name is a path, or else None."""
    name = libc.optional_text(rffi.cast(rffi.CCHARPP, request)[0])
    mode = libc.optional_text(rffi.cast(rffi.CCHARPP, request)[1])
    if mode is None:
        mode = ANY_MODE
    w_globals = stack.thread.w_globals
    try:
        if text is None:
            w_chunk = load_file(stack.runtime, name, mode, w_globals)
        else:
            name = "?" if name is None else name
            w_chunk = load_text(stack.runtime, text, name, mode, w_globals)
        return succeed(stack, w_chunk, 1)
    except LoadError as error:
        stack.push(wrap_string(error.message))
        return error.status
    except LuaError as error:
        return report(stack, error)
    except MemoryError:
        return report(stack, OutOfMemory())


@entry("int", ["const char *", "size_t", "const char **"])
@metered
def frostlua_load_buffer(stack, characters, size, request):
    # type: (Stack, Characters, int, int) -> int
    return _load(stack, string_from(characters, size).text(), request)


@entry("int", ["const char **"])
@metered
def frostlua_load_file(stack, request):
    # type: (Stack, int) -> int
    return _load(stack, None, request)


@entry("int", ["lua_Reader", "void *", "const char **"])
@metered
def frostlua_load_pieces(stack, reader, context, request):
    # type: (Stack, int, int, int) -> int
    top = stack.top
    try:
        text = _read_all(stack, reader, context)
    except LuaError as error:
        unwinding.finish(stack.runtime, error)
        stack.set_top(top)
        return report(stack, error)
    except MemoryError:
        return report(stack, OutOfMemory())
    return _load(stack, text, request)


def _read_all(stack, reader, context):
    # type: (Stack, int, int) -> str
    text = StringBuilder()
    with lltype.scoped_alloc(rffi.SIGNEDP.TO, 1, zero=True) as size:
        while True:
            piece = shim.call_reader(reader, stack.handle(), context, size)
            if shim.has_failed(piece):
                raise error_of_callout(stack, piece)
            if piece == 0 or size[0] <= 0:
                return text.build()
            text.append_charpsize(rffi.cast(rffi.CCHARP, piece), size[0])


@entry("int", [])
def frostlua_push_dump(stack):
    # type: (Stack) -> int
    w_function = stack.at(-1)
    if not isinstance(w_function, W_LuaFunction):
        return 0
    stack.push(string_dump(w_function))
    return 1
