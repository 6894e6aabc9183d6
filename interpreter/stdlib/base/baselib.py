"""The base functions. Loading, iteration, environments and the collector have their own modules."""
from typing import List

from rpython.rlib import jit

from interpreter.objects import kinds
from interpreter.objects.cdata import W_Cdata, operations
from interpreter.objects.coercion import to_number, to_text
from interpreter.objects.equality import raw_equals
from interpreter.objects.errors import BadArgument, LibraryError, LuaError, RaisedMessage
from interpreter.objects.functions import LEAF, YIELDABLE, W_Builtin
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int, W_Number, wrap_number
from interpreter.objects.strings.string import W_String, intern, wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import (
    NO_VALUES, W_Boolean, W_Root, is_short_constant, is_true, known_count, pack, values_from,
    w_true, wrap_bool)
from interpreter.stdlib.base.radix import parse_in_base
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support.arguments import (
    MAX_STACK_VALUES, Arguments, Given, Int, Table, Value, argument, check_any, check_int,
    check_text, optional)
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.calls.protection import protected_call
from interpreter.vm.instructions import indexing
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads

library = Library("_G")

VERSION = "Lua 5.1"

_w_tostring = intern("tostring")
_w_nil, _w_true, _w_false = intern("nil"), intern("true"), intern("false")
_w_ffi = intern("ffi")


@library.function("type", args=[Given])
def type_(w_value):
    # type: (W_Root) -> W_Root
    return kinds.type_of(w_value)


def address_text(w_value):
    # type: (W_Root) -> str
    digits = "%x" % w_value.address()
    return "0x" + "0" * (8 - len(digits)) + digits


@library.function("tostring", args=[Given], stack_use=YIELDABLE)
def tostring(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    w_handler = metatables.metamethod(runtime, w_value, metatables.TOSTRING)
    if w_handler is not None:
        return calls.call_one(runtime, w_handler, [w_value])
    if isinstance(w_value, W_String):
        return w_value
    if isinstance(w_value, W_Number):
        return wrap_string(runtime.text_of(w_value))
    return plain_text(w_value)


def plain_text(w_value):
    # type: (W_Root) -> W_String
    """Of what is neither a string nor a number."""
    if w_value is None:
        return _w_nil
    if isinstance(w_value, W_Boolean):
        return _w_true if w_value is w_true else _w_false
    if isinstance(w_value, W_Cdata):
        return wrap_string(operations().text(w_value))
    return wrap_string("%s: %s" % (w_value.type_name(), address_text(w_value)))


@library.function("tonumber", args=[Arguments, optional(Int, 10)])
def tonumber(arguments, base):
    # type: (List[W_Root], int) -> W_Root
    if base == 10:
        w_value = check_any(arguments, 1)
        return operations().number(w_value) if isinstance(w_value, W_Cdata) else to_number(w_value)
    text = check_text(arguments, 1)
    if not 2 <= base <= 36:
        raise BadArgument(2, "base out of range")
    value = parse_in_base(text, base)
    return None if value < 0.0 else wrap_number(value)


@library.function("print", args=[Arguments])
def print_(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    return print_with(runtime, runtime.w_globals, arguments)


def print_with(runtime, w_globals, arguments):
    # type: (Runtime, W_Table, List[W_Root]) -> W_Root
    w_tostring = indexing.index(runtime, w_globals, _w_tostring)
    for i in range(len(arguments)):
        check_interrupt()
        text = to_text(calls.call_one(runtime, w_tostring, [arguments[i]]))
        if text is None:
            raise LibraryError("'tostring' must return a string to 'print'")
        if i > 0:
            stdio.write_stdout("\t")
        # The reference writes with fputs, which stops at a zero byte.
        stdio.write_stdout(text if runtime.follows_luajit else before_zero_byte(text))
    stdio.write_stdout("\n")
    return NO_VALUES


@library.function("assert", args=[Given, Arguments])
def assert_(w_condition, arguments):
    # type: (W_Root, List[W_Root]) -> W_Root
    if is_true(w_condition):
        return pack(arguments)
    if argument(arguments, 2) is None:
        raise LibraryError("assertion failed!")
    raise LibraryError(before_zero_byte(check_text(arguments, 2)))


@library.function("error", args=[Value, optional(Int, 1)])
def error(w_value, level):
    # type: (W_Root, int) -> W_Root
    if level > 0 and isinstance(w_value, W_Number):
        w_value = wrap_string(to_text(w_value))
    if level > 0 and isinstance(w_value, W_String):
        raise RaisedMessage(w_value, level)
    raise LuaError(w_value)


class W_Pcall(W_Builtin):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_function = check_any(arguments, 1)
        return protected_call(runtime, self, w_function, values_from(arguments, 1), None)


class W_Xpcall(W_Builtin):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_handler = check_any(arguments, 2)
        # A nil handler must fail as any other that is not a function does.
        return protected_call(runtime, self, arguments[0], values_from(arguments, 2),
                              w_true if w_handler is None else w_handler)


library.add("pcall", W_Pcall)
library.add("xpcall", W_Xpcall)


@library.function("select", args=[Value, Arguments])
def select(w_selector, arguments):
    # type: (W_Root, List[W_Root]) -> W_Root
    if isinstance(w_selector, W_String) and w_selector.text().startswith("#"):
        return W_Int(len(arguments) - 1)
    start = check_int(arguments, 1)
    if start < 0:
        start += len(arguments)
    if start < 1:
        raise BadArgument(1, "index out of range")
    return pack(values_from(arguments, start))


@library.function("unpack", args=[Table, optional(Int, 1), Arguments])
def unpack(w_table, start, arguments):
    # type: (W_Table, int, List[W_Root]) -> W_Root
    end = loads.length(w_table) if argument(arguments, 3) is None else check_int(arguments, 3)
    count = end - start + 1
    if count <= 0:
        return NO_VALUES
    if count + len(arguments) > MAX_STACK_VALUES:
        raise LibraryError("too many results to unpack")
    return pack(_items(w_table, start, known_count(count)))


@jit.look_inside_iff(lambda w_table, start, count: is_short_constant(count))
def _items(w_table, start, count):
    # type: (W_Table, int, int) -> List[W_Root]
    items = [None] * count  # type: List[W_Root]
    for i in range(count):
        items[i] = loads.int_item(w_table, start + i)
    return items


@library.function("rawequal", args=[Given, Given])
def rawequal(w_left, w_right):
    # type: (W_Root, W_Root) -> W_Root
    return wrap_bool(raw_equals(w_left, w_right))


@library.function("rawget", args=[Table, Given])
def rawget(w_table, w_key):
    # type: (W_Table, W_Root) -> W_Root
    return loads.item(w_table, w_key)


@library.function("rawset", args=[Table, Given, Given])
def rawset(w_table, w_key, w_value):
    # type: (W_Table, W_Root, W_Root) -> W_Root
    w_table.set(w_key, w_value)
    return w_table


@library.function("getmetatable", args=[Given], stack_use=LEAF)
def getmetatable(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    if isinstance(w_value, W_Cdata):
        return _w_ffi
    w_metatable = metatables.metatable_of(runtime, w_value)
    if w_metatable is None:
        return None
    w_substitute = loads.field(w_metatable, metatables.METATABLE)
    return w_metatable if w_substitute is None else w_substitute


def check_metatable(arguments, position):
    # type: (List[W_Root], int) -> W_Table
    w_metatable = argument(arguments, position)
    if isinstance(w_metatable, W_Table):
        return w_metatable
    if w_metatable is not None or position > len(arguments):
        raise BadArgument(position, "nil or table expected")
    return None


@library.function("setmetatable", args=[Table, check_metatable], stack_use=LEAF)
def setmetatable(runtime, w_table, w_metatable):
    # type: (Runtime, W_Table, W_Table) -> W_Root
    if metatables.is_protected(w_table):
        raise LibraryError("cannot change a protected metatable")
    metatables.set_metatable(runtime, w_table, w_metatable)
    return w_table


def open_library(runtime):
    # type: (Runtime) -> None
    w_globals = runtime.w_globals
    w_globals.set_string(intern("_G"), w_globals)
    w_globals.set_string(intern("_VERSION"), intern(VERSION))
    runtime.w_loaded.set_string(intern("_G"), w_globals)
    library.fill(w_globals)
