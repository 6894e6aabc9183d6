"""LuaJIT's format for values. Each starts with a tag, which is a count.

A count below 0xe0 is one byte; one below 0x1fe0 is two, the high bits first; any other is 0xff and
32 bits. Words are little-endian. A table has the size of its array part if it has items, then the
number of its other pairs if it has any, then the items, then the pairs.
"""
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.errors import LibraryError
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue

NIL, FALSE, TRUE, NULL, POINTER32, POINTER64, INT32, DOUBLE = range(8)
TABLE = 8  # plus any of:
HAS_PAIRS, ITEMS_FROM_0, ITEMS_FROM_1 = 1, 2, 4
KNOWN_METATABLE = 0x0e  # its index, and then the table
KNOWN_STRING = 0x0f  # its index
INT64, UINT64, COMPLEX = 0x10, 0x11, 0x12
STRING = 0x20  # plus the length

MAX_DEPTH = 100
ONE_BYTE_LIMIT = 0xe0
TWO_BYTE_LIMIT = 0x1fe0
FOUR_BYTES_FOLLOW = 0xff


def add_word(queue, word, size):
    # type: (ByteQueue, int, int) -> None
    for i in range(size):
        queue.add_byte(word >> (8 * i))


def add_count(queue, count):
    # type: (ByteQueue, int) -> None
    if count < ONE_BYTE_LIMIT:
        queue.add_byte(count)
    elif count < TWO_BYTE_LIMIT:
        queue.add_byte(ONE_BYTE_LIMIT | (count - ONE_BYTE_LIMIT) >> 8)
        queue.add_byte(count - ONE_BYTE_LIMIT)
    elif count >> 32 == 0:
        queue.add_byte(FOUR_BYTES_FOLLOW)
        add_word(queue, count, 4)
    else:
        raise LibraryError("too large to serialize")


def expect(queue, size):
    # type: (ByteQueue, int) -> None
    if queue.length() < size:
        raise LibraryError("unexpected end of buffer")


def take_word(queue, size):
    # type: (ByteQueue, int) -> int
    expect(queue, size)
    word = 0
    for i in range(size):
        word |= intmask(r_uint(queue.take_byte()) << (8 * i))
    return word


def take_count(queue):
    # type: (ByteQueue) -> int
    first = take_word(queue, 1)
    if first < ONE_BYTE_LIMIT:
        return first
    if first == FOUR_BYTES_FOLLOW:
        return take_word(queue, 4)
    return ((first - ONE_BYTE_LIMIT) << 8) + take_word(queue, 1) + ONE_BYTE_LIMIT
