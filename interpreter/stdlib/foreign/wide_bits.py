"""The functions of `bit` for cdata, which work on 64 bits as they do in LuaJIT."""
from typing import List

from interpreter.ffi import words
from interpreter.ffi.data.operators import is_unsigned_word
from interpreter.ffi.data.reading import dereferenced
from interpreter.ffi.data.values import W_Integral
from interpreter.ffi.types.primitives import INT64, UINT64
from interpreter.objects.values import W_Root
from interpreter.stdlib.support.arguments import argument


def is_unsigned(arguments, position):
    # type: (List[W_Root], int) -> bool
    return is_unsigned_word(dereferenced(argument(arguments, position)))


def wrap(word, is_unsigned_result):
    # type: (int, bool) -> W_Root
    return W_Integral(UINT64 if is_unsigned_result else INT64, word)


def shift_with_sign(word, count):
    # type: (int, int) -> int
    return word >> count


def rotate_left(word, count):
    # type: (int, int) -> int
    return words.shift_left(word, count) | words.shift_right(word, -count & 63)


def rotate_right(word, count):
    # type: (int, int) -> int
    return rotate_left(word, -count & 63)


def swap_bytes(word):
    # type: (int) -> int
    word = _swap_parts(word, 8, 0x00ff00ff00ff00ff)
    return rotate_left(_swap_parts(word, 16, 0x0000ffff0000ffff), 32)


def _swap_parts(word, bits, lower_parts):
    # type: (int, int, int) -> int
    return words.shift_left(word & lower_parts, bits) | (word >> bits) & lower_parts
