"""Remembers of a text that C may have a pointer into it, so that no equal text takes its place.

The mark is a bit of the object's header that the collector does not use.
"""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline, we_are_translated
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import rffi

LENT = 1 << 50
# The collector's flag on what is prebuilt or immortal. That counts as lent, and is not written to.
PERMANENT = 1 << 33


@try_inline
def _header(text):
    # type: (str) -> Any
    return rffi.cast(rffi.SIGNEDP, llstr(text))


@jit.dont_look_inside
def is_lent(text):
    # type: (str) -> bool
    return we_are_translated() and _header(text)[0] & (LENT | PERMANENT) != 0


@jit.dont_look_inside
def note_lent(text):
    # type: (str) -> None
    if we_are_translated() and not is_lent(text):
        _header(text)[0] |= LENT
