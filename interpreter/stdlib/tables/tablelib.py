"""The `table` library of Lua 5.1, with LuaJIT's `move`, `new` and `clear`."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF, W_Function
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int, W_Number, wrap_number
from interpreter.objects.strings.string import W_String, intern, wrap_string
from interpreter.objects.tables import rehashing, table_copies, traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import HOLES, UNDECIDED
from interpreter.objects.values import NO_VALUES, W_Root, type_name
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import (
    Arguments, Function, Int, Table, Text, argument, check_int, optional)
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.tables import sorting, table_levels
from interpreter.vm.calls import calls
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads

library = Library("table")

# `table.new` takes a larger size as a wish rather than an order.
MAX_RESERVED_ITEMS = 1 << 24


def _int_or(arguments, position, default):
    # type: (List[W_Root], int, int) -> int
    return default if argument(arguments, position) is None else check_int(arguments, position)


def _moved_at_once(w_table, start, count, offset):
    # type: (W_Table, int, int, int) -> bool
    if count <= 0 or min(start, offset) < 1 or max(start, offset) + count - 1 > w_table.size:
        return False
    w_table.begin_write()
    w_table.move_items(start - 1, count, offset - 1)
    return True


@jit.dont_look_inside
def _move_items(w_source, start, count, w_target, offset):
    # type: (W_Table, int, int, W_Table, int) -> None
    if w_source is w_target and _moved_at_once(w_source, start, count, offset):
        return
    backwards = w_source is w_target and start < offset < start + count
    for done in xrange(count):  # untranslated, a range would be a list
        check_interrupt()
        if backwards and _moved_at_once(w_source, start, count - done, offset):
            return
        i = count - 1 - done if backwards else done
        w_target.set_int(offset + i, w_source.get_int(start + i))


@library.function("insert", args=[Table, Arguments])
def insert(w_table, arguments):
    # type: (W_Table, List[W_Root]) -> W_Root
    end = w_table.length() + 1
    if len(arguments) == 2:
        w_table.set_int(end, arguments[1])
    elif len(arguments) == 3:
        position = check_int(arguments, 2)
        if position < end:
            _move_items(w_table, position, end - position, w_table, position + 1)
        w_table.set_int(position, arguments[2])
    else:
        raise LibraryError("wrong number of arguments to 'insert'")
    return NO_VALUES


@library.function("remove", args=[Table, Arguments])
def remove(w_table, arguments):
    # type: (W_Table, List[W_Root]) -> W_Root
    last = w_table.length()
    position = _int_or(arguments, 2, last)
    if not 1 <= position <= last:
        return NO_VALUES
    w_removed = w_table.get_int(position)
    if position < last:
        _move_items(w_table, position + 1, last - position, w_table, position)
    w_table.set_int(last, None)
    return w_removed


@library.function("move", args=[Table, Int, Int, Int, optional(Table, None)])
def move(w_source, start, end, offset, w_other):
    # type: (W_Table, int, int, int, W_Table) -> W_Root
    w_target = w_source if w_other is None else w_other
    _move_items(w_source, start, end - start + 1, w_target, offset)
    return w_target


@library.function("concat", args=[Arguments, optional(Text, "")], stack_use=LEAF)
def concat(runtime, arguments, separator):
    # type: (Runtime, List[W_Root], str) -> W_Root
    w_table = Table(arguments, 1)
    start = _int_or(arguments, 3, 1)
    end = _int_or(arguments, 4, w_table.length())
    return wrap_string(_join(runtime, w_table, separator, start, end))


@jit.dont_look_inside
def _join(runtime, w_table, separator, start, end):
    # type: (Runtime, W_Table, str, int, int) -> str
    length = 0
    for i in xrange(start, end + 1):
        w_item = w_table.get_int(i)
        if isinstance(w_item, W_String):
            length += w_item.length()
        elif not isinstance(w_item, W_Number):
            raise LibraryError(
                "invalid value (%s) at index %d in table for 'concat'" % (type_name(w_item), i))
    builder = StringBuilder(length + len(separator) * max(end - start, 0))
    for i in xrange(start, end + 1):
        check_interrupt()
        if i > start and separator:
            builder.append(separator)
        builder.append(runtime.text_of(w_table.get_int(i)))
    return builder.build()


@library.function("sort", args=[Table, optional(Function, None)])
def sort(runtime, w_table, w_less):
    # type: (Runtime, W_Table, W_Function) -> W_Root
    sorting.sort(runtime, w_table, w_less)
    return NO_VALUES


@library.function("getn", args=[Table])
def getn(w_table):
    # type: (W_Table) -> W_Root
    return W_Int(loads.length(w_table))


@library.function("setn", args=[Table])
def setn(w_table):
    # type: (W_Table) -> W_Root
    raise LibraryError("'setn' is obsolete")


@library.function("maxn", args=[Table])
def maxn(w_table):
    # type: (W_Table) -> W_Root
    has_holes = bool(w_table.flags & HOLES)
    largest = 0.0 if has_holes else float(w_table.size)
    position = traversal.next_position(w_table, 0 if has_holes else traversal.HASH_PART)
    while position != traversal.END:
        w_key, _ = traversal.pair_at(w_table, position)
        if isinstance(w_key, W_Number):
            largest = max(largest, w_key.as_float())
        position = traversal.next_position(w_table, position + 1)
    return wrap_number(largest)


@library.function("foreach", args=[Table, Function])
def foreach(runtime, w_table, w_visit):
    # type: (Runtime, W_Table, W_Function) -> W_Root
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        check_interrupt()
        w_result = calls.call_one(runtime, w_visit, [w_key, w_value])
        if w_result is not None:
            return w_result
        position = traversal.next_position(w_table, position + 1)
    return NO_VALUES


@library.function("foreachi", args=[Table, Function])
def foreachi(runtime, w_table, w_visit):
    # type: (Runtime, W_Table, W_Function) -> W_Root
    for i in range(1, w_table.length() + 1):
        check_interrupt()
        w_result = calls.call_one(runtime, w_visit, [W_Int(i), w_table.get_int(i)])
        if w_result is not None:
            return w_result
    return NO_VALUES


@library.function("new", args=[Int, Int], stack_use=LEAF)
def new(runtime, item_count, field_count):
    # type: (Runtime, int, int) -> W_Root
    if runtime.follows_luajit:
        item_count, field_count = max(item_count, 0), max(field_count, 0)
    if item_count < 0 or field_count < 0:
        raise BadArgument(1 if item_count < 0 else 2, "size is negative")
    return table_with_room(runtime, item_count, field_count)


def table_with_room(runtime, item_count, field_count):
    # type: (Runtime, int, int) -> W_Table
    w_table = runtime.new_table()
    rehashing.reserve_nodes(w_table, field_count)
    if item_count > 0:
        w_table.allocate_array(UNDECIDED, min(item_count, MAX_RESERVED_ITEMS))
    return w_table


@library.function("clear", args=[Table])
def clear(w_table):
    # type: (W_Table) -> W_Root
    table_copies.clear(w_table)
    return NO_VALUES


def open_library(runtime):
    # type: (Runtime) -> None
    w_table = library.open(runtime)
    table_levels.library.fill(w_table)
    for name in ["new", "clear"]:
        preloading.offer(runtime, "table." + name, w_table.get_string(intern(name)))
