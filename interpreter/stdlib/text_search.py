"""Finds plain text with memchr and memmem, which are many times faster than `str.find`."""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, keepalive_until_here, we_are_translated
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.rtyper.lltypesystem.rstr import STR
from rpython.translator.tool.cbuild import ExternalCompilationInfo

NOT_FOUND = -1

_headers = ExternalCompilationInfo(includes=["string.h"])
_memchr = rffi.llexternal(
    "memchr", [rffi.CCHARP, rffi.INT, rffi.SIZE_T], rffi.CCHARP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)
_memmem = rffi.llexternal(
    "memmem", [rffi.CCHARP, rffi.SIZE_T, rffi.CCHARP, rffi.SIZE_T], rffi.CCHARP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)

_CHARACTERS_OFFSET = llmemory.offsetof(STR, "chars") + llmemory.itemoffsetof(STR.chars, 0)


@always_inline
def _characters(text):
    # type: (str) -> Any
    """Valid until the next allocation, which may move the string."""
    return rffi.cast(rffi.CCHARP, llmemory.cast_ptr_to_adr(llstr(text)) + _CHARACTERS_OFFSET)


@jit.elidable
def find_text(text, wanted, start):
    # type: (str, str, int) -> int
    """The first index of `wanted` from `start` on, where 0 <= start <= len(text)."""
    if not we_are_translated():
        return text.find(wanted, start)
    size = rffi.cast(rffi.SIZE_T, len(text) - start)
    origin = _characters(text)
    if len(wanted) == 1:
        found = _memchr(rffi.ptradd(origin, start), rffi.cast(rffi.INT, ord(wanted[0])), size)
    else:
        found = _memmem(rffi.ptradd(origin, start), size,
                        _characters(wanted), rffi.cast(rffi.SIZE_T, len(wanted)))
    keepalive_until_here(text, wanted)
    if not found:
        return NOT_FOUND
    return rffi.cast(lltype.Signed, found) - rffi.cast(lltype.Signed, origin)


def before_zero_byte(text):
    # type: (str) -> str
    """What C would see of the string."""
    end = find_text(text, "\0", 0)
    return text if end < 0 else text[:end]
