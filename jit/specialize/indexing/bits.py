"""Sets of small numbers, as fixed lists of words."""
from typing import List

from rpython.rlib.objectmodel import always_inline
from rpython.rlib.rarithmetic import intmask, r_uint

WORD = 64
NO_BIT = -1

_DE_BRUIJN = r_uint(0x03f79d71b4cb0a89)
_POSITIONS = [0] * WORD
for _position in range(WORD):
    _POSITIONS[intmask((_DE_BRUIJN << _position) >> 58)] = _position


def empty(count):
    # type: (int) -> List[int]
    return [0] * (count // WORD + 1)


@always_inline
def add(words, number):
    # type: (List[int], int) -> None
    words[r_uint(number) >> 6] |= intmask(r_uint(1) << (number & 63))


def remove(words, number):
    # type: (List[int], int) -> None
    words[r_uint(number) >> 6] &= ~intmask(r_uint(1) << (number & 63))


def add_each(words, numbers):
    # type: (List[int], List[int]) -> None
    for number in numbers:
        add(words, number)


@always_inline
def has(words, number):
    # type: (List[int], int) -> bool
    return bool(words[r_uint(number) >> 6] >> (number & 63) & 1)


def intersect(words, others):
    # type: (List[int], List[int]) -> None
    for i in range(len(words)):
        words[i] &= others[i]


@always_inline
def first_from(words, number):
    # type: (List[int], int) -> int
    index = intmask(r_uint(number) >> 6)
    word = r_uint(words[r_uint(index)]) >> (number & 63) << (number & 63)
    while word == 0:
        index += 1
        if index == len(words):
            return NO_BIT
        word = r_uint(words[r_uint(index)])
    return index * WORD + _POSITIONS[(word & (~word + 1)) * _DE_BRUIJN >> 58]
