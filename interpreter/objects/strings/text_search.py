"""Finds plain text with memchr and memmem, which are many times faster than `str.find`."""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, keepalive_until_here, we_are_translated
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.rtyper.lltypesystem.rstr import STR
from rpython.translator.tool.cbuild import ExternalCompilationInfo

NOT_FOUND = -1
# memmem has to build a table first, which pays only where the first character is common.
MAX_FALSE_STARTS = 6

_headers = ExternalCompilationInfo(includes=["string.h"])
_memchr = rffi.llexternal(
    "memchr", [rffi.CCHARP, rffi.INT, rffi.SIZE_T], rffi.CCHARP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)
_memmem = rffi.llexternal(
    "memmem", [rffi.CCHARP, rffi.SIZE_T, rffi.CCHARP, rffi.SIZE_T], rffi.CCHARP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)

_CHARACTERS_OFFSET = llmemory.offsetof(STR, "chars") + llmemory.itemoffsetof(STR.chars, 0)


@always_inline
def address_of(text):
    # type: (str) -> Any
    """Valid until the next allocation, which may move the string."""
    return rffi.cast(rffi.CCHARP, llmemory.cast_ptr_to_adr(llstr(text)) + _CHARACTERS_OFFSET)


@jit.elidable
def find_text(text, wanted, start):
    # type: (str, str, int) -> int
    """The first index of `wanted` from `start` on, where 0 <= start <= len(text)."""
    if not wanted:
        return start
    for _ in range(MAX_FALSE_STARTS):
        start = _find_character(text, wanted[0], start)
        if start == NOT_FOUND or len(wanted) > len(text) - start:
            return NOT_FOUND
        matched = 1
        while matched < len(wanted) and text[start + matched] == wanted[matched]:
            matched += 1
        if matched == len(wanted):
            return start
        start += 1
    return _find_with_table(text, wanted, start)


def _find_character(text, character, start):
    # type: (str, str, int) -> int
    if not we_are_translated():
        return text.find(character, start)
    origin = address_of(text)
    found = _memchr(rffi.ptradd(origin, start), rffi.cast(rffi.INT, ord(character)),
                    rffi.cast(rffi.SIZE_T, len(text) - start))
    keepalive_until_here(text)
    return _index_of(found, origin)


def _find_with_table(text, wanted, start):
    # type: (str, str, int) -> int
    if not we_are_translated():
        return text.find(wanted, start)
    origin = address_of(text)
    found = _memmem(rffi.ptradd(origin, start), rffi.cast(rffi.SIZE_T, len(text) - start),
                    address_of(wanted), rffi.cast(rffi.SIZE_T, len(wanted)))
    keepalive_until_here(text, wanted)
    return _index_of(found, origin)


def _index_of(found, origin):
    # type: (Any, Any) -> int
    if not found:
        return NOT_FOUND
    return rffi.cast(lltype.Signed, found) - rffi.cast(lltype.Signed, origin)


@jit.elidable
def before_zero_byte(text):
    # type: (str) -> str
    """What C would see of the string."""
    end = find_text(text, "\0", 0)
    return text if end < 0 else text[:end]
