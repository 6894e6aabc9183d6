"""Compares and hashes texts by words, where RPython goes byte by byte."""
import struct
import sys
from typing import Any, Callable

from rpython.rlib import jit
from rpython.rlib.objectmodel import (
    always_inline, compute_hash, keepalive_until_here, specialize, we_are_translated)
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects.strings.string_buffers import character_at
from interpreter.objects.strings.text_search import address_of

MIN_COMPARED_LENGTH = 16
LONG_PREFIX = 256
WORD_BYTES = 8
IS_LITTLE_ENDIAN = sys.byteorder == "little"
ODD_MULTIPLIER = r_uint(0xD6E8FEB86659FD93)

_memcmp = rffi.llexternal(
    "memcmp", [rffi.CCHARP, rffi.CCHARP, rffi.SIZE_T], rffi.INT,
    compilation_info=ExternalCompilationInfo(includes=["string.h"]), sandboxsafe=True,
    _nowrapper=True)


@jit.elidable
def precedes(left, right):
    # type: (str, str) -> bool
    shared = min(len(left), len(right))
    if shared < MIN_COMPARED_LENGTH or not we_are_translated():
        return left < right
    order = _order(left, right, shared)
    return order < 0 or (order == 0 and len(left) < len(right))


@always_inline
def are_equal(left, right):
    # type: (str, str) -> bool
    if len(left) < MIN_COMPARED_LENGTH or not we_are_translated():
        return left == right
    return len(left) == len(right) and _order(left, right, len(left)) == 0


def begin_alike(left, right):
    # type: (str, str) -> bool
    """For so long that it is slow to find where they differ."""
    if len(left) < LONG_PREFIX or len(right) < LONG_PREFIX:
        return False
    if not we_are_translated():
        return left[:LONG_PREFIX] == right[:LONG_PREFIX]
    return _order(left, right, LONG_PREFIX) == 0


def _order(left, right, length):
    # type: (str, str, int) -> int
    order = _memcmp(address_of(left), address_of(right), rffi.cast(rffi.SIZE_T, length))
    keepalive_until_here(left, right)
    return rffi.cast(lltype.Signed, order)


def hash_of(text):
    # type: (str) -> int
    """Of every byte, so that keys which differ anywhere do not collide."""
    if len(text) < WORD_BYTES:
        return compute_hash(text)
    return _hash_of_words(_word_at, text, len(text))


def hash_of_prefix(buffer, length):
    # type: (StringBuilder, int) -> int
    """The same for a word or more of a buffer. It is slower, but allocates nothing."""
    return _hash_of_words(_word_in_buffer, buffer, length)


@specialize.arg(0)
@always_inline
def _hash_of_words(word_at, source, length):
    # type: (Callable[[Any, int], r_uint], Any, int) -> int
    mixed, position = r_uint(length), 0
    if length > 4 * WORD_BYTES:
        second = third = fourth = mixed  # so that no multiplication waits for the last
        while position + 4 * WORD_BYTES < length:
            mixed = _with_word(mixed, word_at(source, position))
            second = _with_word(second, word_at(source, position + WORD_BYTES))
            third = _with_word(third, word_at(source, position + 2 * WORD_BYTES))
            fourth = _with_word(fourth, word_at(source, position + 3 * WORD_BYTES))
            position += 4 * WORD_BYTES
        mixed = _with_word(_with_word(_with_word(mixed * ODD_MULTIPLIER, second), third), fourth)
    while position + WORD_BYTES < length:
        mixed = _with_word(mixed, word_at(source, position))
        position += WORD_BYTES
    return intmask(_with_word(mixed, word_at(source, length - WORD_BYTES)))


def _word_in_buffer(buffer, position):
    # type: (StringBuilder, int) -> r_uint
    word = r_uint(0)
    for i in range(WORD_BYTES):
        shift = 8 * (i if IS_LITTLE_ENDIAN else WORD_BYTES - 1 - i)
        word |= r_uint(ord(character_at(buffer, position + i))) << shift
    return word


@always_inline
def _word_at(text, position):
    # type: (str, int) -> r_uint
    """The same untranslated, since names are hashed before translation."""
    if not we_are_translated():
        return r_uint(struct.unpack_from("Q", text, position)[0])
    word = rffi.cast(rffi.SIGNEDP, rffi.ptradd(address_of(text), position))[0]
    keepalive_until_here(text)
    return r_uint(word)


def _with_word(mixed, word):
    # type: (r_uint, r_uint) -> r_uint
    mixed = (mixed ^ word) * ODD_MULTIPLIER
    return mixed ^ (mixed >> 32)
