"""Serializes a value."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.rarithmetic import intmask

from interpreter.objects.errors import LibraryError
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Int, W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root, w_true
from interpreter.stdlib.strings.buffers import c_values, wire_format as wire
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue
from interpreter.stdlib.strings.buffers.dictionaries import UNKNOWN, Dictionaries, index_in


@jit.dont_look_inside
def encode(queue, w_value, known, depth=0):
    # type: (ByteQueue, W_Root, Dictionaries, int) -> None
    if w_value is None:
        queue.add_byte(wire.NIL)
    elif isinstance(w_value, W_String):
        wire.add_count(queue, wire.STRING + w_value.length())
        queue.add(w_value.text())
    elif isinstance(w_value, W_Number):
        queue.add_byte(wire.DOUBLE)
        wire.add_word(queue, intmask(float2longlong(w_value.as_float())), 8)
    elif isinstance(w_value, W_Boolean):
        queue.add_byte(wire.TRUE if w_value is w_true else wire.FALSE)
    elif isinstance(w_value, W_Table):
        _encode_table(queue, w_value, known, depth + 1)
    elif isinstance(w_value, W_LightUserdata):
        _encode_pointer(queue, w_value.pointer)
    elif not c_values.encode(queue, w_value):
        raise LibraryError("cannot serialize '%s'" % w_value.type_name())


def _encode_pointer(queue, pointer):
    # type: (ByteQueue, int) -> None
    if pointer == 0:
        queue.add_byte(wire.NULL)
    else:
        is_short = pointer >> 32 == 0
        queue.add_byte(wire.POINTER32 if is_short else wire.POINTER64)
        wire.add_word(queue, pointer, 4 if is_short else 8)


def _encode_table(queue, w_table, known, depth):
    # type: (ByteQueue, W_Table, Dictionaries, int) -> None
    if depth > wire.MAX_DEPTH:
        raise LibraryError("too deep to serialize")
    check_interrupt()
    index = index_in(known.metatables, w_table.w_metatable)
    if index != UNKNOWN:
        queue.add_byte(wire.KNOWN_METATABLE)
        wire.add_count(queue, index)
    last = _last_item(w_table)
    first = 0 if last > 0 and w_table.get_int(0) is not None else 1
    # Taken out first, since a weak table may lose pairs whenever the queue grows.
    pairs = _other_pairs(w_table, first, last)
    queue.add_byte(wire.TABLE + (wire.HAS_PAIRS if pairs else 0) + (
        0 if last == 0 else wire.ITEMS_FROM_1 if first == 1 else wire.ITEMS_FROM_0))
    if last > 0:
        wire.add_count(queue, last + 1)
    if pairs:
        wire.add_count(queue, len(pairs) // 2)
    for key in range(first, last + 1):
        encode(queue, w_table.get_int(key), known, depth)
    for i in range(0, len(pairs), 2):
        _encode_key(queue, pairs[i], known, depth)
        encode(queue, pairs[i + 1], known, depth)


def _last_item(w_table):
    # type: (W_Table) -> int
    last = w_table.size
    while last > 0 and w_table.get_int(last) is None:
        last -= 1
    while w_table.get_int(last + 1) is not None:
        last += 1
    return last


def _other_pairs(w_table, first, last):
    # type: (W_Table, int, int) -> List[W_Root]
    """Keys and values in turn."""
    pairs = []  # type: List[W_Root]
    position = traversal.next_position(w_table, w_table.size)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        if not (isinstance(w_key, W_Int) and first <= w_key.value <= last):
            pairs.append(w_key)
            pairs.append(w_value)
        position = traversal.next_position(w_table, position + 1)
    return pairs


def _encode_key(queue, w_key, known, depth):
    # type: (ByteQueue, W_Root, Dictionaries, int) -> None
    index = index_in(known.strings, w_key)
    if index == UNKNOWN:
        encode(queue, w_key, known, depth)
    else:
        queue.add_byte(wire.KNOWN_STRING)
        wire.add_count(queue, index)
