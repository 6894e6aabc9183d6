"""The literal parts of patterns, and one search for many of them."""
from typing import Dict, List

from interpreter.objects.values import W_Root, is_true
from interpreter.stdlib.strings.patterns.compiler import compile_pattern, is_plain
from interpreter.stdlib.strings.patterns.pattern import LITERAL, MALFORMED, UNFINISHED

MAX_LITERAL = 16
ROOT = 0


def required_literal(name, source, w_plain, follows_luajit):
    # type: (str, str, W_Root, bool) -> str
    """A text that each match of `string.find` or `string.match` contains, which may be empty. None
    for a pattern that can raise an error."""
    if name == "string.find" and (is_true(w_plain) or is_plain(source)):
        return _shortened(source)
    pattern, longest = compile_pattern(source, follows_luajit), ""
    for slot in range(1, len(pattern.bounds), 2):
        if pattern.bounds[slot] == UNFINISHED:
            return None
    item = pattern.first
    while item is not None:
        if item.kind == MALFORMED:
            return None
        if item.kind == LITERAL and len(item.text) > len(longest):
            longest = item.text
        item = item.next
    return _shortened(longest)


def _shortened(literal):
    # type: (str) -> str
    """Paths and names that begin alike differ at their ends."""
    start = len(literal) - MAX_LITERAL
    return literal[start:] if start > 0 else literal


class Literals(object):
    """A trie. Each literal has a list of numbers."""

    def __init__(self):
        # type: () -> None
        self.first_nodes = [ROOT] * 256
        self.edges = {}  # type: Dict[int, int]
        self.followers = [0]  # for each node, a bit for each character modulo 63
        self.numbers = [None]  # type: List[List[int]]

    def add(self, literal, number):
        # type: (str, int) -> None
        node = ROOT
        for character in literal:
            edge = node << 8 | ord(character)
            if edge not in self.edges:
                self.edges[edge] = len(self.numbers)
                self.followers[node] |= _bit(character)
                self.followers.append(0)
                self.numbers.append(None)
            node = self.edges[edge]
        self.first_nodes[ord(literal[0])] = self.edges[ord(literal[0])]
        if self.numbers[node] is None:
            self.numbers[node] = []
        self.numbers[node].append(number)

    def find_in(self, text, found):
        # type: (str, List[List[int]]) -> None
        """Adds the list of each literal that the text contains."""
        for start in range(len(text)):
            node, position = self.first_nodes[ord(text[start])], start + 1
            while node != ROOT:
                numbers = self.numbers[node]
                if numbers is not None and not _is_among(numbers, found):
                    found.append(numbers)
                if position == len(text) or not self.followers[node] & _bit(text[position]):
                    break
                node = self.edges.get(node << 8 | ord(text[position]), ROOT)
                position += 1


def _bit(character):
    # type: (str) -> int
    return 1 << ord(character[0]) % 63


def _is_among(numbers, found):
    # type: (List[int], List[List[int]]) -> bool
    for other in found:
        if other is numbers:
            return True
    return False
