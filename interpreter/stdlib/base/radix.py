"""Numerals in an explicit base, as C's strtoul reads them."""
from rpython.rlib import jit
from rpython.rlib.rarithmetic import r_uint

from interpreter.objects.numerals import is_space

NOT_A_NUMERAL = -1.0
LARGEST = r_uint(-1)


def _digit_value(character):
    # type: (str) -> int
    if "0" <= character <= "9":
        return ord(character) - ord("0")
    letter = ord(character) | 0x20
    return letter - ord("a") + 10 if ord("a") <= letter <= ord("z") else 99


def _skip_space(text, i):
    # type: (str, int) -> int
    while i < len(text) and is_space(text[i]):
        i += 1
    return i


@jit.elidable
def parse_in_base(text, base):
    # type: (str, int) -> float
    """A minus sign wraps around 2^64, and a larger numeral saturates."""
    i = _skip_space(text, 0)
    negative = i < len(text) and text[i] == "-"
    if i < len(text) and text[i] in "+-":
        i += 1
    if (base == 16 and i + 2 < len(text) and text[i] == "0" and text[i + 1] in "xX" and
            _digit_value(text[i + 2]) < base):
        i += 2
    start = i
    value = r_uint(0)
    saturated = False
    while i < len(text) and _digit_value(text[i]) < base:
        digit = r_uint(_digit_value(text[i]))
        saturated = saturated or value > (LARGEST - digit) // r_uint(base)
        value = value * r_uint(base) + digit
        i += 1
    end = _skip_space(text, i)
    if i == start or (end < len(text) and text[end] != "\0"):
        return NOT_A_NUMERAL
    if saturated:
        return float(LARGEST)
    return float(r_uint(0) - value if negative else value)
