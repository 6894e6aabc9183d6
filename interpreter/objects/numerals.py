"""Numbers to text and back, with the results of the reference on glibc."""
from rpython.rlib import jit
from rpython.rlib.mutbuffer import MutableStringBuffer
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.c_numerals import format_double, strtod

# Each of these is exactly a double.
MAX_EXACT_POWER = 22
POWERS_OF_TEN = [float(10 ** exponent) for exponent in range(MAX_EXACT_POWER + 1)]
# So is every integer of this many digits.
MAX_EXACT_DIGITS = 15
# Below this, doubles include every half.
HALVES_LIMIT = float(2 ** 52)

UNDECIDED = -1


class NotANumber(Exception):
    pass


def is_space(character):
    # type: (str) -> bool
    return character == " " or 9 <= ord(character) <= 13


@jit.elidable
def parse_number(text):
    # type: (str) -> float
    """Decimal or hexadecimal, `inf` or `nan`, between white space. It ends at a zero byte."""
    negative = len(text) > 0 and text[0] == "-"
    digits = 0
    digit_count = 0
    digits_before_point = -1
    for position in range(int(negative), len(text)):
        digit = ord(text[position]) - ord("0")
        if 0 <= digit <= 9 and digit_count < MAX_EXACT_DIGITS:
            digits = 10 * digits + digit
            digit_count += 1
        elif text[position] == "." and digits_before_point < 0:
            digits_before_point = digit_count
        else:
            return _parse_any_number(text)
    if digit_count == 0:
        raise NotANumber
    value = float(digits)
    if digits_before_point >= 0:
        # Both operands are exact, so the quotient is correctly rounded.
        value /= POWERS_OF_TEN[digit_count - digits_before_point]
    return -value if negative else value


def _parse_any_number(text):
    # type: (str) -> float
    if not _may_start_numeral(text[0]):
        raise NotANumber
    value, end = strtod(text)
    if end == 0:
        raise NotANumber
    while end < len(text) and is_space(text[end]):
        end += 1
    if end < len(text) and text[end] != "\0":
        raise NotANumber
    return value


def _may_start_numeral(character):
    # type: (str) -> bool
    return character <= "9" or character in "iInN"


@jit.elidable
def format_number(value):
    # type: (float) -> str
    """C's "%.14g"."""
    numeral = significant_digits(value, 14)
    return numeral if numeral is not None else format_double("%.14g", value)


def significant_digits(value, precision):
    # type: (float, int) -> str
    """C's "%.*g" where that is quick to find and has no exponent; otherwise None."""
    if not 1 <= precision <= MAX_EXACT_DIGITS:
        return None
    magnitude = abs(value)
    smallest_scaled = POWERS_OF_TEN[precision - 1]
    if not 1e-4 <= magnitude < smallest_scaled:
        return None
    decimals = 0
    if float(int(magnitude)) != magnitude:
        while magnitude * POWERS_OF_TEN[decimals] < smallest_scaled:
            decimals += 1
    digits = scaled_digits(magnitude, decimals)
    if digits == UNDECIDED:
        return None
    while decimals > 0 and digits % 10 == 0:
        digits //= 10
        decimals -= 1
    return fixed_point(value < 0.0, digits, decimals)


def scaled_digits(magnitude, decimals):
    # type: (float, int) -> int
    """The integer nearest to magnitude * 10^decimals, or UNDECIDED.

    Rounding the product can move it onto a half, but never across one.
    """
    if decimals > MAX_EXACT_POWER:
        return UNDECIDED
    scaled = magnitude * POWERS_OF_TEN[decimals]
    if not scaled < HALVES_LIMIT:
        return UNDECIDED
    whole = int(scaled)
    fraction = scaled - float(whole)
    if fraction == 0.5:
        return UNDECIDED
    return whole + int(fraction > 0.5)


def fixed_point(negative, digits, decimals):
    # type: (bool, int, int) -> str
    """The numeral for digits / 10^decimals, with that many decimals. `digits` is below 10^18."""
    digit_count = 1
    limit = 10
    while digits >= limit:
        digit_count += 1
        limit *= 10
    length = int(negative) + max(digit_count, decimals + 1) + int(decimals > 0)
    point = length - 1 - decimals if decimals > 0 else -1
    numeral = MutableStringBuffer(length)
    rest = r_uint(digits)
    for position in range(length - 1, -1, -1):
        if position == point:
            numeral.setitem(position, ".")
        else:
            numeral.setitem(position, chr(ord("0") + intmask(rest % 10)))
            rest //= 10
    if negative:
        numeral.setitem(0, "-")
    return numeral.finish()
