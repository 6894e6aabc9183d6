"""Parts of strings, and the positions by which Lua names them."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline

from interpreter.memory.ledger import LARGE_REQUEST
from interpreter.objects.strings.string import W_String, wrap_char, wrap_string


@always_inline
def start_index(position, length):
    # type: (int, int) -> int
    """The index of the first character of a range. It may lie beyond the end."""
    if position > 0:
        return position - 1
    if position == 0 or position < -length:
        return 0
    return length + position


@always_inline
def end_index(position, length):
    # type: (int, int) -> int
    """The index after the last character of a range. It may be negative."""
    if position < 0:
        return length + position + 1
    return length if position > length else position


def substring(text, start, end):
    # type: (str, int, int) -> W_String
    """For 0 <= start <= end <= len(text). Compiled code has one path for all but huge ones."""
    assert start >= 0 and end >= 0
    if not jit.we_are_jitted() and end - start == 1:
        return wrap_char(text[start])
    if jit.we_are_jitted() and end - start >= LARGE_REQUEST:
        return _substring_by_call(text, start, end)
    return wrap_string(text[start:end])


@jit.dont_look_inside
def _substring_by_call(text, start, end):
    # type: (str, int, int) -> W_String
    return substring(text, start, end)
