"""Numbers to text and back, where LuaJIT differs from the C library."""
import math

from rpython.rlib import jit

from interpreter.objects import libm
from interpreter.objects.coercion import to_text
from interpreter.objects.numbers import W_Float
from interpreter.objects.numerals import (
    MAX_EXACT_DIGITS, MAX_EXACT_POWER, POWERS_OF_TEN, NotANumber, format_number, is_space)
from interpreter.objects.values import W_Root

NEXT_AWAY_FROM_ZERO = 1.0 + 2.0 ** -52
# A numeral has at most 64 binary digits.
HIGHEST_BIT = 2.0 ** 63


def luajit_text(w_value):
    # type: (W_Root) -> str
    """As `to_text`."""
    return _format(w_value.value) if isinstance(w_value, W_Float) else to_text(w_value)


@jit.elidable
def _format(value):
    # type: (float) -> str
    return "nan" if value != value else format_number(untied_digits(value, 14))


def untied_decimals(value, decimals):
    # type: (float, int) -> float
    """A value that C rounds to that many decimals as LuaJIT rounds this one: a half goes up."""
    magnitude = abs(value)
    if abs(decimals) > MAX_EXACT_POWER:
        return value
    unit = POWERS_OF_TEN[abs(decimals)]
    if decimals >= 0:
        if not magnitude * unit < POWERS_OF_TEN[MAX_EXACT_DIGITS]:
            return value
        # Only an odd multiple of 2^-n has n decimals, and its last is a 5.
        multiple = magnitude * float(2 << decimals)
        is_tie = float(int(multiple) | 1) == multiple
    else:
        is_tie = (magnitude / unit < POWERS_OF_TEN[MAX_EXACT_DIGITS] and
                  libm.fmod(magnitude, unit) == unit / 2)
    return value * NEXT_AWAY_FROM_ZERO if is_tie else value


def untied_digits(value, digits):
    # type: (float, int) -> float
    """The same, for that many significant digits."""
    if value == 0.0 or math.isinf(value) or value != value:
        return value
    return untied_decimals(value, digits - 1 - int(libm.floor(libm.log10(abs(value)))))


@jit.elidable
def parse_binary(text):
    # type: (str) -> float
    """`0b101`, with a sign and white space. Raises NotANumber."""
    start, end = 0, len(text)
    while start < end and is_space(text[start]):
        start += 1
    while start < end and is_space(text[end - 1]):
        end -= 1
    is_negative = start < end and text[start] == "-"
    if start < end and text[start] in "+-":
        start += 1
    if not (start + 2 < end and text[start] == "0" and text[start + 1] in "bB"):
        raise NotANumber
    value = 0.0
    for position in range(start + 2, end):
        if text[position] not in "01" or value >= HIGHEST_BIT:
            raise NotANumber
        value = 2.0 * value + float(text[position] == "1")
    return -value if is_negative else value
