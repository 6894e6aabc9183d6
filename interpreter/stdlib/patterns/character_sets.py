"""Sets of bytes, in the "C" locale. A set is a string of 256 flags."""
import string
from typing import List

from rpython.rlib.objectmodel import always_inline

ABSENT = "\0"
PRESENT = "\1"


def _set_of(characters):
    # type: (str) -> str
    return "".join([PRESENT if chr(code) in characters else ABSENT for code in range(256)])


def complement(members):
    # type: (str) -> str
    return "".join([chr(ord(flag) ^ 1) for flag in members])


NOTHING = ABSENT * 256
EVERYTHING = PRESENT * 256
_SINGLETONS = [_set_of(chr(_code)) for _code in range(256)]


def _escapes():
    # type: () -> List[str]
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
    escapes = _SINGLETONS[:]
    for letter, characters in classes.items():
        escapes[ord(letter)] = _set_of(characters)
        escapes[ord(letter.upper())] = complement(_set_of(characters))
    return escapes


_ESCAPES = _escapes()


@always_inline
def contains(members, character):
    # type: (str, str) -> bool
    return members[ord(character)] != ABSENT


def singleton(character):
    # type: (str) -> str
    return _SINGLETONS[ord(character)]


def escaped(character):
    # type: (str) -> str
    """What `%` and the character stand for."""
    return _ESCAPES[ord(character)]


def union(left, right):
    # type: (str, str) -> str
    if left is EVERYTHING or right is NOTHING:
        return left
    if right is EVERYTHING or left is NOTHING:
        return right
    return "".join([chr(ord(left[code]) | ord(right[code])) for code in range(256)])


def are_disjoint(left, right):
    # type: (str, str) -> bool
    for code in range(256):
        if ord(left[code]) & ord(right[code]):
            return False
    return True


def bracketed(source, start, end):
    # type: (str, int, int) -> str
    """The set that source[start:end] describes, where source[end] is the closing bracket."""
    negated = source[start] == "^"
    mark = ABSENT if negated else PRESENT
    flags = [PRESENT if negated else ABSENT] * 256
    position = start + int(negated)
    while position < end:
        if source[position] == "%":
            members = escaped(source[position + 1])
            for code in range(256):
                if members[code] != ABSENT:
                    flags[code] = mark
            position += 2
        elif source[position + 1] == "-" and position + 2 < end:
            for code in range(ord(source[position]), ord(source[position + 2]) + 1):
                flags[code] = mark
            position += 3
        else:
            flags[ord(source[position])] = mark
            position += 1
    return "".join(flags)
