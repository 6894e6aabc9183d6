"""Argument checks, worded as the reference words them. Positions count from 1.

Each check is `check(arguments, position)`. The names in capitals are for
`Library.function(args=[...])`; a function with irregular arguments takes `Arguments` and calls the
checks itself.
"""
import sys
from typing import Any, Callable, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.coercion import to_number, to_text
from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import W_Function
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, type_name, values_from

WORD_LIMIT = float(2 ** 63)
# The reference's limit on the arguments and results of one built-in call together.
MAX_STACK_VALUES = 8000


@try_inline
def argument(arguments, position):
    # type: (List[W_Root], int) -> W_Root
    """nil if it was not given."""
    index = position - 1
    assert index >= 0
    return arguments[index] if index < len(arguments) else None


@try_inline
def between_arguments():
    # type: () -> None
    """For a loop over any number of them, since each may be the same long string."""
    if not jit.we_are_jitted():
        check_interrupt()


def wrong_type(arguments, position, expected):
    # type: (List[W_Root], int, str) -> BadArgument
    given = type_name(argument(arguments, position)) if position <= len(arguments) else "no value"
    return BadArgument(position, "%s expected, got %s" % (expected, given))


def check_any(arguments, position):
    # type: (List[W_Root], int) -> W_Root
    if position > len(arguments):
        raise BadArgument(position, "value expected")
    return argument(arguments, position)


def check_table(arguments, position):
    # type: (List[W_Root], int) -> W_Table
    w_value = argument(arguments, position)
    if not isinstance(w_value, W_Table):
        raise wrong_type(arguments, position, "table")
    return w_value


def check_function(arguments, position):
    # type: (List[W_Root], int) -> W_Function
    w_value = argument(arguments, position)
    if not isinstance(w_value, W_Function):
        raise wrong_type(arguments, position, "function")
    return w_value


def check_number(arguments, position):
    # type: (List[W_Root], int) -> W_Number
    w_number = to_number(argument(arguments, position))
    if w_number is None:
        raise wrong_type(arguments, position, "number")
    return w_number


def check_float(arguments, position):
    # type: (List[W_Root], int) -> float
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Float):
        return w_value.value
    return check_number(arguments, position).as_float()


@try_inline
def to_word(value):
    # type: (float) -> int
    """C's cast to long, as x86-64 does it."""
    return int(value) if abs(value) < WORD_LIMIT else -sys.maxint - 1


def check_integer(arguments, position):
    # type: (List[W_Root], int) -> int
    """Any machine word, so arithmetic on it can overflow. As luaL_checkinteger on x86-64."""
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Int):
        return w_value.value
    return to_word(check_number(arguments, position).as_float())


def check_int(arguments, position):
    # type: (List[W_Root], int) -> int
    """Wrapped to 32 bits, as luaL_checkint does."""
    return (((check_integer(arguments, position) & 0xffffffff) ^ 0x80000000) - 0x80000000)


def check_text(arguments, position):
    # type: (List[W_Root], int) -> str
    text = to_text(argument(arguments, position))
    if text is None:
        raise wrong_type(arguments, position, "string")
    return text


def check_name(arguments, position):
    # type: (List[W_Root], int) -> str
    """Text that the reference reads as a C string."""
    return before_zero_byte(check_text(arguments, position))


def check_string(arguments, position):
    # type: (List[W_Root], int) -> W_String
    w_value = argument(arguments, position)
    if isinstance(w_value, W_String):
        return w_value
    return wrap_string(check_text(arguments, position))


def optional(check, default):
    # type: (Callable[[List[W_Root], int], Any], Any) -> Callable[[List[W_Root], int], Any]
    """A check that gives `default` for nil or no value. Call it at import time."""
    def check_optional(arguments, position):
        # type: (List[W_Root], int) -> Any
        if argument(arguments, position) is None:
            return default
        return check(arguments, position)
    return check_optional


def _rest(arguments, position):
    # type: (List[W_Root], int) -> List[W_Root]
    return values_from(arguments, position - 1)


def _all(arguments, position):
    # type: (List[W_Root], int) -> List[W_Root]
    return arguments


Value = argument          # W_Root; nil if not given
Given = check_any         # W_Root; may be nil, but must be given
Table = check_table       # W_Table
Function = check_function  # W_Function
Number = check_number     # W_Number
Float = check_float       # float
Integer = check_integer   # int
Int = check_int           # int, 32 bits
Text = check_text         # str
Name = check_name         # str, up to a zero byte
String = check_string     # W_String
Rest = _rest              # this argument and those after it
Arguments = _all          # all arguments, from the first
