"""A parsed format of `string.format`: directives, and the literal text around them."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.memory.ledger import LARGE_REQUEST
from interpreter.objects.errors import BadArgument
from interpreter.objects.values import MAX_UNROLLED_VALUES, W_Root, is_short_constant
from interpreter.stdlib.strings.formatting.directives import Directive
from interpreter.stdlib.support.arguments import between_arguments

EXPECTED_DIRECTIVE_LENGTH = 12
# The format and all pieces of a short template together stay below a large request.
LONG_PIECE = LARGE_REQUEST // (MAX_UNROLLED_VALUES + 2)


class Template(object):
    _immutable_fields_ = ["literals[*]", "directives[*]", "expected_length"]

    def __init__(self, literals, directives, source_length):
        # type: (List[str], List[Directive], int) -> None
        """There is one more literal than there are directives."""
        self.literals = literals
        self.directives = directives
        self.expected_length = source_length + EXPECTED_DIRECTIVE_LENGTH * len(directives)

    def fill(self, arguments):
        # type: (List[W_Root]) -> str
        """The first argument is the format itself."""
        if is_short_constant(len(self.directives)) and self.expected_length < LONG_PIECE:
            return self._concatenate(arguments)
        return self._build(arguments)

    @jit.unroll_safe
    def _concatenate(self, arguments):
        # type: (List[W_Root]) -> str
        """The JIT turns a chain of concatenations into one allocation."""
        result = self.literals[0]
        for index in range(len(self.directives)):
            piece = self._convert(index, arguments)
            if self.directives[index].may_be_long() and len(piece) >= LONG_PIECE:
                return self._build(arguments)
            result = result + piece + self.literals[index + 1]
        return result

    @jit.dont_look_inside
    def _build(self, arguments):
        # type: (List[W_Root]) -> str
        output = StringBuilder(self.expected_length)
        for index in range(len(self.literals)):
            if self.literals[index]:
                output.append(self.literals[index])
            if index < len(self.directives):
                between_arguments()
                output.append(self._convert(index, arguments))
        return output.build()

    def _convert(self, index, arguments):
        # type: (int, List[W_Root]) -> str
        position = index + 2
        if position > len(arguments):
            raise BadArgument(position, "no value")
        return self.directives[index].convert(arguments, position)
