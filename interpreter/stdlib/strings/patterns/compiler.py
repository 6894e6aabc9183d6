"""Links the items of a pattern, and works out which attempts the matcher can leave out."""
from typing import List

from rpython.rlib import jit

from interpreter.stdlib.strings.patterns.character_sets import (
    ESCAPES, EVERYTHING, LUAJIT_ESCAPES, NOTHING, CharacterSet, are_disjoint, singleton, union)
from interpreter.stdlib.strings.patterns.parser import Parser
from interpreter.stdlib.strings.patterns.pattern import (
    BACK_REFERENCE, BALANCED, END_OF_TEXT, FRONTIER, GREEDY, LAZY, LITERAL, MARK, ONE, OPTIONAL,
    SUCCESS, Item, Pattern)
from interpreter.stdlib.support.text_cache import cached


def compile_pattern(source, follows_luajit):
    # type: (str, bool) -> Pattern
    """Never raises: a malformed pattern fails when a match gets to the flaw."""
    return _luajit_pattern(source) if follows_luajit else _pattern(source)


@cached
def _pattern(source):
    # type: (str) -> Pattern
    return _compile(source, ESCAPES)


@cached
def _luajit_pattern(source):
    # type: (str) -> Pattern
    return _compile(source, LUAJIT_ESCAPES)


def _compile(source, escapes):
    # type: (str, List[CharacterSet]) -> Pattern
    anchored = source.startswith("^")
    parser = Parser(source, int(anchored), escapes)
    parser.parse()
    items = parser.items
    pattern = Pattern(items[0], anchored, parser.bounds[:])
    pattern.starters = _link_forwards(items)
    _link_fallbacks(items)
    leader = _skip_marks(items[0])
    if leader.kind == LITERAL:
        pattern.prefix = leader.text
    elif (leader.kind == GREEDY or leader.kind == LAZY) and not _has_back_reference(items):
        pattern.leading_run = leader.members
    return pattern


@jit.elidable
def is_plain(source):
    # type: (str) -> bool
    """Whether `find` takes the pattern as plain text. It looks no further than a zero byte."""
    for character in source:
        if character == "\0":
            break
        if character in "^$*+?.([%-":
            return False
    return True


def _link_forwards(items):
    # type: (List[Item]) -> CharacterSet
    """Returns the characters at which the first item can match."""
    following = None  # type: Item
    starters = EVERYTHING
    for index in range(len(items) - 1, -1, -1):
        item = items[index]
        item.next = following
        item.followers = starters
        starters = _starters(item)
        following = item
    return starters


def _starters(item):
    # type: (Item) -> CharacterSet
    kind = item.kind
    if kind == LITERAL or kind == BALANCED:
        return singleton(item.text[0])
    if kind == ONE or kind == FRONTIER or (kind == GREEDY and item.minimum > 0):
        return item.members
    if kind == GREEDY or kind == LAZY or kind == OPTIONAL:
        return union(item.members, item.followers)
    if kind == MARK:
        return item.followers
    return NOTHING if kind == END_OF_TEXT else EVERYTHING


def _link_fallbacks(items):
    # type: (List[Item]) -> None
    fallback = None  # type: Item
    for item in items:
        item.fallback = fallback
        if _is_worth_retrying(item):
            fallback = item


def _is_worth_retrying(item):
    # type: (Item) -> bool
    if item.kind == GREEDY or item.kind == OPTIONAL:
        # Giving a character back helps only if what follows can fail, and can start with it.
        return (_skip_marks(item.next).kind != SUCCESS and
                not are_disjoint(item.members, item.followers))
    return item.kind == LAZY


def _skip_marks(item):
    # type: (Item) -> Item
    while item.kind == MARK:
        item = item.next
    return item


def _has_back_reference(items):
    # type: (List[Item]) -> bool
    for item in items:
        if item.kind == BACK_REFERENCE:
            return True
    return False
