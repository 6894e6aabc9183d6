"""What each conversion of `string.format` does with its argument."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.errors import LibraryError
from interpreter.objects.numbers import W_Int
from interpreter.objects.values import W_Root
from interpreter.stdlib.foreign.type_arguments import check_word
from interpreter.stdlib.strings.formatting.layout import Layout
from interpreter.stdlib.support.arguments import (
    WORD_LIMIT, argument, check_float, check_integer, check_number, check_text, to_word)

INT32_LIMIT = 1 << 31


class Directive(object):
    _immutable_fields_ = ["layout"]

    def __init__(self, layout):
        # type: (Layout) -> None
        self.layout = layout

    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        raise NotImplementedError

    def may_be_long(self):
        # type: () -> bool
        return False


class StringDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return self.layout.string(check_text(arguments, position))

    def may_be_long(self):
        # type: () -> bool
        return True


class QuotedDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return _quoted(check_text(arguments, position))

    def may_be_long(self):
        # type: () -> bool
        return True


class CharacterDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        code = check_integer(arguments, position)
        return self.layout.character(code if -INT32_LIMIT <= code < INT32_LIMIT else 0)


class SignedDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        if isinstance(argument(arguments, position), W_Cdata):
            return self.layout.signed(check_word(arguments, position))
        return self.layout.signed(check_integer(arguments, position))


class UnsignedDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        if isinstance(argument(arguments, position), W_Cdata):
            return self.layout.unsigned(check_word(arguments, position))
        w_number = check_number(arguments, position)
        if isinstance(w_number, W_Int):
            return self.layout.unsigned(w_number.value)
        return self.layout.unsigned(_unsigned_word(w_number.as_float()))


class FloatDirective(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return self.layout.floating(check_float(arguments, position))


class InvalidDirective(Directive):
    """Its error waits until the arguments before it have been checked."""
    _immutable_fields_ = ["reason"]

    def __init__(self, reason):
        # type: (str) -> None
        Directive.__init__(self, None)
        self.reason = reason

    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        raise LibraryError(self.reason)


def directive_for(layout):
    # type: (Layout) -> Directive
    conversion = layout.conversion
    if conversion == "s":
        return StringDirective(layout)
    if conversion in "di":
        return SignedDirective(layout)
    if conversion in "eEfgGaA":  # %a is LuaJIT's
        return FloatDirective(layout)
    if conversion in "ouxX":
        return UnsignedDirective(layout)
    if conversion == "c":
        return CharacterDirective(layout)
    if conversion == "q":
        return QuotedDirective(layout)
    shown = "" if conversion == "\0" else conversion
    return InvalidDirective("invalid option '%" + shown + "' to 'format'")


def _unsigned_word(value):
    # type: (float) -> int
    """The bits of C's cast to unsigned long, as x86-64 does it."""
    if value >= WORD_LIMIT:
        return int(value - 2 * WORD_LIMIT) if value < 2 * WORD_LIMIT else 0
    return to_word(value)


@jit.elidable
def _quoted(text):
    # type: (str) -> str
    output = StringBuilder(len(text) + 2)
    output.append('"')
    for character in text:
        if character == "\r":
            output.append("\\r")
        elif character == "\0":
            output.append("\\000")
        else:
            if character in '"\\\n':
                output.append("\\")
            output.append(character)
    output.append('"')
    return output.build()
