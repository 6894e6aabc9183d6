"""Repeats a string, in pieces between which the program can be stopped."""
import sys

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.annlowlevel import hlstr, llstr
from rpython.rtyper.lltypesystem import rstr

from interpreter.objects.interruption import check_interrupt

PIECE_BYTES = 1 << 20


@jit.dont_look_inside
def repeated(text, count):
    # type: (str, int) -> str
    """Not elidable, so that compiled code neither keeps a huge result nor skips its failure."""
    if count <= 0 or not text:
        return ""
    if len(text) > sys.maxint // count:
        raise MemoryError
    length = len(text) * count
    if length <= PIECE_BYTES or not we_are_translated():
        return text * count
    result = rstr.mallocstr(length)
    rstr.copy_string_contents(llstr(text), result, 0, 0, len(text))
    filled = len(text)
    while filled < length:
        check_interrupt()
        start = filled % len(text)
        piece = min(min(filled - start, length - filled), PIECE_BYTES)
        assert piece >= 0
        rstr.copy_string_contents(result, result, start, filled, piece)
        filled += piece
    return hlstr(result)
