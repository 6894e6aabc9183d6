"""Strings that cross the boundary."""
from typing import Any, List

from rpython.rlib.objectmodel import try_inline
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects.strings import lent_texts
from interpreter.objects.strings.string import W_String, intern, w_empty, wrap_char, wrap_string

Characters = Any  # For type comments: a `const char *`.
NO_CHARACTERS = lltype.nullptr(rffi.CCHARP.TO)

NAME_CACHE_SIZE = 512


@try_inline
def characters_of_string(w_string):
    # type: (W_String) -> Characters
    return rffi.cast(rffi.CCHARP, lent_texts.address_for_c(w_string))


def characters_of(text):
    # type: (str) -> Characters
    return rffi.cast(rffi.CCHARP, lent_texts.address_of_own_text(text))


@try_inline
def string_from(characters, length):
    # type: (Characters, int) -> W_String
    if length > 1:
        return wrap_string(rffi.charpsize2str(characters, length))
    if length < 0:
        raise MemoryError
    return w_empty if length == 0 else wrap_char(characters[0])


class _Names(object):
    """Field names by their address in C, where most are literals. It saves hashing and copying."""

    def __init__(self):
        # type: () -> None
        self.strings = [w_empty] * NAME_CACHE_SIZE  # type: List[W_String]


_names = _Names()


def _place_of(characters):
    # type: (Characters) -> int
    address = rffi.cast(lltype.Signed, characters)
    return (address ^ (address >> 9)) & (NAME_CACHE_SIZE - 1)


@try_inline
def known_name(characters):
    # type: (Characters) -> W_String
    """None unless the same name was last seen at this address."""
    w_name = _names.strings[_place_of(characters)]
    text = w_name.text()
    for i in range(len(text)):
        if characters[i] != text[i]:
            return None
    return w_name if characters[len(text)] == "\0" else None


def name_from(characters):
    # type: (Characters) -> W_String
    w_name = known_name(characters)
    if w_name is None:
        w_name = _names.strings[_place_of(characters)] = intern(rffi.charp2str(characters))
    return w_name
