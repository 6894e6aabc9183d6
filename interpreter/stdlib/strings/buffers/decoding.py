"""Reads a serialized value, which may be damaged or forged."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.longlong2float import longlong2float
from rpython.rlib.rarithmetic import r_int64

from interpreter.objects.errors import LibraryError
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.light_userdata import wrap_pointer
from interpreter.objects.numbers import W_Int, wrap_number
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.holes import never_a_hole
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, w_false, w_true
from interpreter.stdlib.strings.buffers import c_values, wire_format as wire
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue
from interpreter.stdlib.strings.buffers.dictionaries import Dictionaries, entry_in
from interpreter.stdlib.support.int32 import signed32
from interpreter.vm import metatables
from interpreter.vm.runtime import Runtime


@jit.dont_look_inside
def decode(runtime, queue, known, depth=0):
    # type: (Runtime, ByteQueue, Dictionaries, int) -> W_Root
    tag = wire.take_count(queue)
    if tag >= wire.STRING:
        wire.expect(queue, tag - wire.STRING)
        return wrap_string(queue.take(tag - wire.STRING))
    if tag == wire.DOUBLE:
        return wrap_number(never_a_hole(longlong2float(r_int64(wire.take_word(queue, 8)))))
    if tag == wire.INT32:
        return W_Int(signed32(wire.take_word(queue, 4)))
    if tag <= wire.TRUE:
        return None if tag == wire.NIL else w_true if tag == wire.TRUE else w_false
    if tag <= wire.POINTER64:
        return wrap_pointer(wire.take_word(queue, 4 * (tag - wire.NULL)))
    if tag < wire.KNOWN_METATABLE:
        return _decode_table(runtime, queue, tag, known, depth + 1)
    if tag == wire.KNOWN_METATABLE:
        return _decode_object(runtime, queue, known, depth + 1)
    if tag == wire.KNOWN_STRING:
        return entry_in(known.strings, wire.take_count(queue))
    w_value = c_values.decode(runtime, queue, tag)
    if w_value is None:
        raise _bad_tag(tag)
    return w_value


def _bad_tag(tag):
    # type: (int) -> LibraryError
    return LibraryError("cannot deserialize tag 0x%s%x" % ("0" if tag < 16 else "", tag))


def _decode_object(runtime, queue, known, depth):
    # type: (Runtime, ByteQueue, Dictionaries, int) -> W_Table
    w_metatable = entry_in(known.metatables, wire.take_count(queue))
    assert isinstance(w_metatable, W_Table)
    tag = wire.take_count(queue)
    if not wire.TABLE <= tag < wire.KNOWN_METATABLE:
        raise _bad_tag(tag)
    w_table = _decode_table(runtime, queue, tag, known, depth)
    metatables.set_metatable(runtime, w_table, w_metatable)
    return w_table


def _decode_table(runtime, queue, tag, known, depth):
    # type: (Runtime, ByteQueue, int, Dictionaries, int) -> W_Table
    if depth > wire.MAX_DEPTH:
        raise LibraryError("too deep to serialize")
    check_interrupt()
    end = wire.take_count(queue) if tag & (wire.ITEMS_FROM_0 | wire.ITEMS_FROM_1) else 0
    pair_count = wire.take_count(queue) if tag & wire.HAS_PAIRS else 0
    w_table = runtime.new_table()
    if tag & wire.ITEMS_FROM_0 and end > 0:
        w_table.set_int(0, decode(runtime, queue, known, depth))
    # The list grows as its items come, so a forged size takes no memory.
    items = []  # type: List[W_Root]
    while len(items) + 1 < end:
        items.append(decode(runtime, queue, known, depth))
    if items:
        table_growth.store_items(w_table, 0, items[:], True)
    for _ in xrange(pair_count):  # untranslated, a range would be a list
        w_key = decode(runtime, queue, known, depth)
        if w_table.get(w_key) is not None:
            raise LibraryError("duplicate table key")
        w_table.set(w_key, decode(runtime, queue, known, depth))
    return w_table
