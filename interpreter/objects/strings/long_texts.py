"""Orders and hashes long texts by words, where RPython goes byte by byte."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import compute_hash, keepalive_until_here, we_are_translated
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects.strings.text_search import address_of

MIN_COMPARED_LENGTH = 16
MIN_HASHED_LENGTH = 256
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
    order = rffi.cast(lltype.Signed, _memcmp(
        address_of(left), address_of(right), rffi.cast(rffi.SIZE_T, shared)))
    keepalive_until_here(left, right)
    return order < 0 or (order == 0 and len(left) < len(right))


def hash_of(text):
    # type: (str) -> int
    """Of every byte, so that keys which differ anywhere do not collide."""
    if len(text) < MIN_HASHED_LENGTH or not we_are_translated():
        return compute_hash(text)
    count = len(text) // WORD_BYTES
    mixed = r_uint(len(text))
    for position in range(count * WORD_BYTES, len(text)):
        mixed = _with_word(mixed, ord(text[position]))
    words = rffi.cast(rffi.SIGNEDP, address_of(text))
    for index in range(count):
        mixed = _with_word(mixed, words[index])
    keepalive_until_here(text)
    return intmask(mixed)


def _with_word(mixed, word):
    # type: (r_uint, int) -> r_uint
    mixed = (mixed ^ r_uint(word)) * ODD_MULTIPLIER
    return mixed ^ (mixed >> 32)
