"""Lua's automatic conversions between strings and numbers."""
from rpython.rlib import jit

from interpreter.objects.numbers import W_Float, W_Int, W_Number, wrap_number
from interpreter.objects.numerals import NotANumber, format_number, parse_number
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root

# From here on "%.14g" uses an exponent.
PLAIN_DIGITS_LIMIT = 10 ** 14


def to_number(w_value):
    # type: (W_Root) -> W_Number
    """None if the value is neither a number nor a numeral."""
    if isinstance(w_value, W_Number):
        return w_value
    if isinstance(w_value, W_String):
        return _parse(w_value.text())
    return None


@jit.elidable
def _parse(text):
    # type: (str) -> W_Number
    try:
        return wrap_number(parse_number(text))
    except NotANumber:
        return None


def to_text(w_value):
    # type: (W_Root) -> str
    """None if the value is neither a string nor a number."""
    if isinstance(w_value, W_String):
        return w_value.text()
    if isinstance(w_value, W_Int):
        return _format_int(w_value.value)
    if isinstance(w_value, W_Float):
        return format_number(w_value.value)
    return None


@jit.elidable
def _format_int(value):
    # type: (int) -> str
    if -PLAIN_DIGITS_LIMIT < value < PLAIN_DIGITS_LIMIT:
        return str(value)
    return format_number(float(value))
