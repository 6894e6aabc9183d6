"""`Code.words`: for each instruction, the number of its form in `quick/`, and the form's operands.

Each part is a field of its own, which the machine reads with one load. A new word is all zero.
"""
from typing import Any

from rpython.rlib.objectmodel import always_inline, we_are_translated
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import lltype, rffi

Words = Any  # For type comments.
UNSEEN = 0  # the form of an instruction that has never run
FORM_LIMIT = 1 << 8
B_LIMIT = 1 << 16
C_LIMIT = 1 << 31

_WORDS = lltype.GcArray(
    ("form", rffi.UCHAR), ("a", rffi.UCHAR), ("b", rffi.USHORT), ("c", rffi.UINT))


class _UntranslatedWord(object):
    form = a = b = c = 0


def new_words(count):
    # type: (int) -> Words
    if we_are_translated():
        return lltype.malloc(_WORDS, count, zero=True)
    return [_UntranslatedWord() for _ in range(count)]


def pack(form, a, b, c):
    # type: (int, int, int, int) -> int
    return form | a << 8 | b << 16 | c << 32


def store(words, pc, packed):
    # type: (Words, int, int) -> None
    words[pc].form = rffi.cast(rffi.UCHAR, packed)
    words[pc].a = rffi.cast(rffi.UCHAR, packed >> 8)
    words[pc].b = rffi.cast(rffi.USHORT, packed >> 16)
    words[pc].c = rffi.cast(rffi.UINT, packed >> 32)


def set_form(words, pc, form):
    # type: (Words, int, int) -> None
    """The operands stay, for the old form may be under way."""
    words[pc].form = rffi.cast(rffi.UCHAR, form)


def set_c(words, pc, c):
    # type: (Words, int, int) -> None
    words[pc].c = rffi.cast(rffi.UINT, c)


def _reader(name):
    # type: (str) -> Any
    @always_inline
    def read(words, pc):
        # type: (Words, int) -> int
        if not we_are_translated():
            return int(getattr(words[pc], name))
        value = intmask(getattr(words[pc], name))
        assert value >= 0
        return value
    return read


form_of, a_of, b_of, c_of = map(_reader, ["form", "a", "b", "c"])
