"""LuaJIT's versions of functions of `_G`, `coroutine`, `string` and `os`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.coercion import to_number, to_text
from interpreter.objects.errors import NO_POSITION, LuaError
from interpreter.objects.functions import LEAF, W_Function
from interpreter.objects.luajit_numerals import parse_binary
from interpreter.objects.numbers import W_Number, wrap_number
from interpreter.objects.numerals import NotANumber
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, is_true, pack, wrap_bool
from interpreter.stdlib import coroutinelib, oslib
from interpreter.stdlib.base import baselib, loading
from interpreter.stdlib.base.radix import parse_in_base
from interpreter.stdlib.strings import stringlib
from interpreter.stdlib.strings.buffers.buffer import check_text_or_buffer
from interpreter.stdlib.strings.formatting.luajit_format import format_as_luajit
from interpreter.stdlib.support.arguments import (
    Arguments, Function, Given, Int, String, Text, Value, argument, check_function, check_text,
    optional)
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

base, loaders = Library("_G"), Library("_G")
coroutine, string, os = Library("coroutine"), Library("string"), Library("os")


@base.function("assert", args=[Given, Arguments])
def luajit_assert(w_condition, arguments):
    # type: (W_Root, List[W_Root]) -> W_Root
    if is_true(w_condition):
        return pack(arguments)
    if len(arguments) > 1 and to_text(arguments[1]) is None:
        raise LuaError(arguments[1], NO_POSITION)
    return baselib.assert_(w_condition, arguments)


@base.function("tonumber", args=[Arguments, optional(Int, 10)])
def luajit_tonumber(arguments, radix):
    # type: (List[W_Root], int) -> W_Root
    w_value = argument(arguments, 1)
    if radix != 10:
        w_number = baselib.tonumber(arguments, radix)
        return None if w_number is None else _signed(check_text(arguments, 1), radix)
    if isinstance(w_value, W_String):
        return _parse(w_value.text())
    return baselib.tonumber(arguments, radix)


@jit.elidable
def _signed(numeral, radix):
    # type: (str, int) -> W_Number
    """Of a valid numeral. In Lua 5.1 a minus sign wraps around."""
    start = numeral.find("-") + 1
    assert start >= 0
    value = parse_in_base(numeral[start:], radix)
    return wrap_number(-value if start > 0 else value)


@jit.elidable
def _parse(text):
    # type: (str) -> W_Number
    w_number = to_number(wrap_string(text))
    if w_number is not None:
        return None if "\0" in text else w_number
    try:
        return wrap_number(parse_binary(text))
    except NotANumber:
        return None


class _W_Xpcall(baselib.W_Xpcall):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        check_function(arguments, 2)
        return baselib.W_Xpcall.invoke(self, runtime, arguments)


base.add("xpcall", _W_Xpcall)


@loaders.function("loadstring", args=loading.LOAD_ARGUMENTS)
@loaders.function("load", args=loading.LOAD_ARGUMENTS)
@jit.dont_look_inside
def luajit_load(runtime, arguments, chunk_name, mode, w_environment):
    # type: (Runtime, List[W_Root], str, str, W_Table) -> W_Root
    if isinstance(argument(arguments, 1), W_Function):
        return loading.load(runtime, arguments, chunk_name, mode, w_environment)
    return loading.loadstring(
        runtime, check_text_or_buffer(arguments, 1), chunk_name, mode, w_environment)


@coroutine.function("create", args=[Function], stack_use=LEAF)
def luajit_create(runtime, w_body):
    # type: (Runtime, W_Function) -> W_Root
    return coroutinelib.create(runtime, w_body)


@coroutine.function("wrap", args=[Function], stack_use=LEAF)
def luajit_wrap(runtime, w_body):
    # type: (Runtime, W_Function) -> W_Root
    return coroutinelib.wrap(runtime, w_body)


@coroutine.function("isyieldable", args=[], stack_use=LEAF)
def isyieldable(runtime):
    # type: (Runtime) -> W_Root
    return wrap_bool(runtime.thread.barriers == 0)


@string.function("format", args=[Text, Arguments])
def luajit_format(runtime, source, arguments):
    # type: (Runtime, str, List[W_Root]) -> W_Root
    return wrap_string(format_as_luajit(runtime, source, arguments))


@string.function("rep", args=[Text, Int, optional(String, None)])
def luajit_rep(text, count, w_separator):
    # type: (str, int, W_String) -> W_Root
    return stringlib.string_rep(text, count, w_separator)


@os.function("exit", args=[oslib.exit_status, Value])
@jit.dont_look_inside
def luajit_exit(runtime, status, w_closes):
    # type: (Runtime, int, W_Root) -> W_Root
    if is_true(w_closes):
        runtime.close()
    return oslib.os_exit(status)
