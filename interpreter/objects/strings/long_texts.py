"""Compares and hashes texts by words, where RPython goes byte by byte."""
import struct

from rpython.rlib import jit
from rpython.rlib.objectmodel import (
    always_inline, compute_hash, keepalive_until_here, we_are_translated)
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects.strings.text_search import address_of

MIN_COMPARED_LENGTH = 16
LONG_PREFIX = 256
WORD_BYTES = 8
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
    mixed, position = r_uint(len(text)), 0
    if len(text) > 4 * WORD_BYTES:
        second = third = fourth = mixed  # so that no multiplication waits for the last
        while position + 4 * WORD_BYTES < len(text):
            mixed = _with_word(mixed, _word_at(text, position))
            second = _with_word(second, _word_at(text, position + WORD_BYTES))
            third = _with_word(third, _word_at(text, position + 2 * WORD_BYTES))
            fourth = _with_word(fourth, _word_at(text, position + 3 * WORD_BYTES))
            position += 4 * WORD_BYTES
        mixed = _with_word(_with_word(_with_word(mixed * ODD_MULTIPLIER, second), third), fourth)
    while position + WORD_BYTES < len(text):
        mixed = _with_word(mixed, _word_at(text, position))
        position += WORD_BYTES
    return intmask(_with_word(mixed, _word_at(text, len(text) - WORD_BYTES)))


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
