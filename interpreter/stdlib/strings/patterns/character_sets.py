"""Sets of bytes, in the "C" locale.

A set is 256 bits, so that a pattern built at run time compiles quickly. It never changes.
"""
import string
from typing import List

from rpython.rlib.objectmodel import always_inline

CharacterSet = List[int]

WORD_COUNT = 8
FULL_WORD = 0xffffffff


@always_inline
def contains(members, character):
    # type: (CharacterSet, str) -> bool
    code = ord(character)
    return (members[code >> 5] >> (code & 31)) & 1 != 0


def _add(members, code):
    # type: (CharacterSet, int) -> None
    members[code >> 5] |= 1 << (code & 31)


def _add_all(members, others):
    # type: (CharacterSet, CharacterSet) -> None
    for index in range(WORD_COUNT):
        members[index] |= others[index]


def _set_of(characters):
    # type: (str) -> CharacterSet
    members = [0] * WORD_COUNT
    for character in characters:
        _add(members, ord(character))
    return members


def _complement(members):
    # type: (CharacterSet) -> CharacterSet
    others = members[:]
    for index in range(WORD_COUNT):
        others[index] ^= FULL_WORD
    return others


NOTHING = _set_of("")
EVERYTHING = _complement(NOTHING)
_SINGLETONS = [_set_of(chr(_code)) for _code in range(256)]


def _escapes(**more_classes):
    # type: (**str) -> List[CharacterSet]
    classes = {
        "a": string.ascii_letters,
        "c": "".join(map(chr, range(32))) + "\x7f",
        "d": string.digits,
        "l": string.ascii_lowercase,
        "p": string.punctuation,
        "s": " \t\n\v\f\r",
        "u": string.ascii_uppercase,
        "w": string.ascii_letters + string.digits,
        "x": string.hexdigits,
        "z": "\0",
    }
    classes.update(more_classes)
    escapes = _SINGLETONS[:]
    for letter, characters in classes.items():
        escapes[ord(letter)] = _set_of(characters)
        escapes[ord(letter.upper())] = _complement(_set_of(characters))
    return escapes


# What `%` and each character stand for.
ESCAPES = _escapes()
LUAJIT_ESCAPES = _escapes(g=string.ascii_letters + string.digits + string.punctuation)


def singleton(character):
    # type: (str) -> CharacterSet
    return _SINGLETONS[ord(character)]


def union(left, right):
    # type: (CharacterSet, CharacterSet) -> CharacterSet
    members = left[:]
    _add_all(members, right)
    return members


def are_disjoint(left, right):
    # type: (CharacterSet, CharacterSet) -> bool
    for index in range(WORD_COUNT):
        if left[index] & right[index]:
            return False
    return True


def bracketed(source, start, end, escapes):
    # type: (str, int, int, List[CharacterSet]) -> CharacterSet
    """The set that source[start:end] describes, where source[end] is the closing bracket."""
    negated = source[start] == "^"
    members = [0] * WORD_COUNT
    position = start + int(negated)
    while position < end:
        if source[position] == "%":
            _add_all(members, escapes[ord(source[position + 1])])
            position += 2
        elif source[position + 1] == "-" and position + 2 < end:
            for code in range(ord(source[position]), ord(source[position + 2]) + 1):
                _add(members, code)
            position += 3
        else:
            _add(members, ord(source[position]))
            position += 1
    return _complement(members) if negated else members
