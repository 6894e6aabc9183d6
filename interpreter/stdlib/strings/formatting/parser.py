"""Parses the format of `string.format`."""
from typing import Callable, List

from interpreter.stdlib.strings.formatting.directives import (
    Directive, InvalidDirective, directive_for)
from interpreter.stdlib.strings.formatting.layout import NO_PRECISION, Layout
from interpreter.stdlib.strings.formatting.template import Template
from interpreter.stdlib.support.text_cache import cached

MAX_FLAGS = 5
MAX_DIGITS = 2


@cached
def parse_format(source):
    # type: (str) -> Template
    return parse_with(directive_for, source)


def parse_with(choose_directive, source):
    # type: (Callable[[Layout], Directive], str) -> Template
    """Never raises: an invalid directive fails when its turn comes."""
    scanner = _Scanner(source)
    literals = [scanner.read_literal()]
    directives = []  # type: List[Directive]
    while not scanner.is_finished():
        directives.append(scanner.read_directive(choose_directive))
        literals.append(scanner.read_literal())
    return Template(literals[:], directives[:], len(source))


class _Scanner(object):
    def __init__(self, source):
        # type: (str) -> None
        self.source = source
        self.position = 0

    def is_finished(self):
        # type: () -> bool
        return self.position >= len(self.source)

    def read_literal(self):
        # type: () -> str
        characters = []  # type: List[str]
        while not self.is_finished():
            character = self._peek(0)
            if character == "%":
                if self._peek(1) != "%":
                    break
                self.position += 1
            characters.append(character)
            self.position += 1
        return "".join(characters)

    def read_directive(self, choose_directive):
        # type: (Callable[[Layout], Directive]) -> Directive
        start = self.position
        self.position += 1
        while self._peek(0) in "-+ #0":
            self.position += 1
        flags = self._text_from(start + 1)
        if len(flags) > MAX_FLAGS:
            return InvalidDirective("invalid format (repeated flags)")
        width = self._read_count()
        precision = NO_PRECISION
        if self._peek(0) == ".":
            self.position += 1
            precision = self._read_count()
        if self._peek(0).isdigit():
            return InvalidDirective("invalid format (width or precision too long)")
        directive = self._text_from(start) + self._peek(0)
        self.position += 1
        return choose_directive(Layout(directive, flags, width, precision))

    def _read_count(self):
        # type: () -> int
        count = 0
        for _ in range(MAX_DIGITS):
            if self._peek(0).isdigit():
                count = 10 * count + ord(self._peek(0)) - ord("0")
                self.position += 1
        return count

    def _peek(self, offset):
        # type: (int) -> str
        index = self.position + offset
        return self.source[index] if index < len(self.source) else "\0"

    def _text_from(self, start):
        # type: (int) -> str
        end = self.position
        assert 0 <= start <= end
        return self.source[start:end]
