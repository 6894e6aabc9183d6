"""Wraps machine words to 32 bits."""
from rpython.rlib.objectmodel import always_inline, we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi


@always_inline
def unsigned32(word):
    # type: (int) -> int
    return word & 0xffffffff


@always_inline
def signed32(word):
    # type: (int) -> int
    if we_are_translated():
        return rffi.cast(lltype.Signed, rffi.cast(rffi.INT, word))  # one instruction
    return int((unsigned32(word) ^ 0x80000000) - 0x80000000)
