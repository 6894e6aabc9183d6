"""Splits the text of a pattern into items."""
from typing import List

from interpreter.stdlib.strings.patterns import character_sets
from interpreter.stdlib.strings.patterns.pattern import (
    BACK_REFERENCE, BALANCED, END_OF_TEXT, FRONTIER, GREEDY, LAZY, LITERAL, MALFORMED, MARK, ONE,
    OPTIONAL, POSITION, SUCCESS, UNFINISHED, Item)

MAX_CAPTURES = 32
END = "\0"


class Malformed(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


class Parser(object):
    """As in the reference, a pattern ends at its first zero byte."""

    def __init__(self, source, start, escapes):
        # type: (str, int, List[character_sets.CharacterSet]) -> None
        self.escapes = escapes
        self.source = source
        self.position = start
        self.items = []  # type: List[Item]
        self.bounds = []  # type: List[int]
        self.pending_literal = []  # type: List[str]

    def parse(self):
        # type: () -> None
        """Fills `bounds` and `items`, of which the last is SUCCESS or MALFORMED."""
        try:
            while self._peek(0) != END:
                self._parse_item()
        except Malformed as error:
            self._add(Item(MALFORMED, text=error.reason))
        else:
            self._add(Item(SUCCESS))

    def _peek(self, offset):
        # type: (int) -> str
        index = self.position + offset
        return self.source[index] if index < len(self.source) else END

    def _add(self, item):
        # type: (Item) -> None
        if self.pending_literal:
            self.items.append(Item(LITERAL, text="".join(self.pending_literal)))
            self.pending_literal = []
        self.items.append(item)

    def _parse_item(self):
        # type: () -> None
        character = self._peek(0)
        following = self._peek(1)
        if character == "(":
            self._open_capture(following == ")")
        elif character == ")":
            self._close_capture()
        elif character == "$" and following == END:
            self.position += 1
            self._add(Item(END_OF_TEXT))
        elif character == "%" and following == "b":
            self._parse_balanced()
        elif character == "%" and following == "f":
            self._parse_frontier()
        elif character == "%" and "0" <= following <= "9":
            self._parse_back_reference(ord(following) - ord("1"))
        else:
            self._parse_repetition()

    def _open_capture(self, is_position):
        # type: (bool) -> None
        if len(self.bounds) == 2 * MAX_CAPTURES:
            raise Malformed("too many captures")
        self.position += 2 if is_position else 1
        self._add(Item(MARK, slot=len(self.bounds)))
        self.bounds.append(0)
        self.bounds.append(POSITION if is_position else UNFINISHED)

    def _close_capture(self):
        # type: () -> None
        self.position += 1
        for slot in range(len(self.bounds) - 1, 0, -2):
            if self.bounds[slot] == UNFINISHED:
                self.bounds[slot] = 0
                self._add(Item(MARK, slot=slot))
                return
        raise Malformed("invalid pattern capture")

    def _parse_balanced(self):
        # type: () -> None
        if self._peek(2) == END or self._peek(3) == END:
            raise Malformed("unbalanced pattern")
        self._add(Item(BALANCED, text=self._peek(2) + self._peek(3)))
        self.position += 4

    def _parse_frontier(self):
        # type: () -> None
        self.position += 2
        if self._peek(0) != "[":
            raise Malformed("missing '[' after '%f' in pattern")
        self._add(Item(FRONTIER, members=self._parse_brackets()))

    def _parse_back_reference(self, capture):
        # type: (int) -> None
        slot = 2 * capture
        if not 0 <= slot < len(self.bounds) or self.bounds[slot + 1] == UNFINISHED:
            raise Malformed("invalid capture index")
        self.position += 2
        self._add(Item(BACK_REFERENCE, slot=slot))

    def _parse_repetition(self):
        # type: () -> None
        members = self._parse_set()
        last_character = self._peek(-1)
        suffix = self._peek(0)
        if suffix == "*" or suffix == "+":
            self._add(Item(GREEDY, members=members, minimum=int(suffix == "+")))
        elif suffix == "-":
            self._add(Item(LAZY, members=members))
        elif suffix == "?":
            self._add(Item(OPTIONAL, members=members))
        else:
            if members is character_sets.singleton(last_character):
                self.pending_literal.append(last_character)
            else:
                self._add(Item(ONE, members=members))
            return
        self.position += 1

    def _parse_set(self):
        # type: () -> character_sets.CharacterSet
        character = self._peek(0)
        if character == "[":
            return self._parse_brackets()
        if character == "%":
            if self._peek(1) == END:
                raise Malformed("malformed pattern (ends with '%')")
            self.position += 2
            return self.escapes[ord(self._peek(-1))]
        self.position += 1
        if character == ".":
            return character_sets.EVERYTHING
        return character_sets.singleton(character)

    def _parse_brackets(self):
        # type: () -> character_sets.CharacterSet
        start = self.position + 1
        self.position += 2 if self._peek(1) == "^" else 1
        while True:
            if self._peek(0) == END:
                raise Malformed("malformed pattern (missing ']')")
            self.position += 2 if self._peek(0) == "%" and self._peek(1) != END else 1
            if self._peek(0) == "]":
                self.position += 1
                return character_sets.bracketed(self.source, start, self.position - 1, self.escapes)
