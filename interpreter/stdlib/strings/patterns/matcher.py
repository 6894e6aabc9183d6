"""Runs a compiled pattern over a text, by backtracking."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline
from rpython.rlib.rarithmetic import r_uint

from interpreter.objects.errors import LibraryError
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.text_search import NOT_FOUND, find_text
from interpreter.stdlib.strings.patterns.character_sets import EVERYTHING, CharacterSet, contains
from interpreter.stdlib.strings.patterns.pattern import (
    BACK_REFERENCE, BALANCED, END_OF_TEXT, FRONTIER, GREEDY, LAZY, LITERAL, MARK, ONE, OPTIONAL,
    POSITION, SUCCESS, Item, Pattern)

FAILED = -1


@jit.dont_look_inside
def search(pattern, text, start):
    # type: (Pattern, str, int) -> bool
    """Leaves in `pattern` the first match from `start` on, where 0 <= start <= len(text)."""
    while True:
        if not pattern.anchored:
            start = _next_candidate(pattern, text, start)
            if start == NOT_FOUND:
                return False
        end = _match_at(pattern, text, start)
        if end != FAILED:
            pattern.start = start
            pattern.end = end
            return True
        if pattern.anchored or start == len(text):
            return False
        if pattern.leading_run is None:
            start += 1
        else:
            start = max(start + 1, _end_of_run(pattern.leading_run, text, start))
        check_interrupt()


@always_inline
def _at(text, position):
    # type: (str, int) -> str
    # An unsigned index saves the test for one that counts from the end.
    return text[r_uint(position)]


@always_inline
def _is_at(members, text, position):
    # type: (CharacterSet, str, int) -> bool
    return position < len(text) and contains(members, _at(text, position))


@always_inline
def _next_candidate(pattern, text, start):
    # type: (Pattern, str, int) -> int
    starters = pattern.starters
    if pattern.prefix is not None:
        return find_text(text, pattern.prefix, start)
    while start < len(text) and not contains(starters, _at(text, start)):
        start += 1
    return start


@always_inline
def _end_of_run(members, text, position):
    # type: (CharacterSet, str, int) -> int
    if members is EVERYTHING:
        return len(text)
    while _is_at(members, text, position):
        position += 1
    return position


@always_inline
def _match_at(pattern, text, position):
    # type: (Pattern, str, int) -> int
    item = pattern.first
    while item.kind != SUCCESS:
        position = _advance(pattern, item, text, position)
        while position == FAILED:
            item = item.fallback
            if item is None:
                return FAILED
            check_interrupt()
            position = _retry(item, text)
        item = item.next
    return position


@always_inline
def _advance(pattern, item, text, position):
    # type: (Pattern, Item, str, int) -> int
    """Where the item ends in its preferred way to match."""
    kind = item.kind
    if kind == GREEDY:
        item.earliest_end = position + item.minimum
        item.end = _end_of_run(item.members, text, position)
        return item.end if item.end >= item.earliest_end else FAILED
    if kind == MARK:
        pattern.bounds[r_uint(item.slot)] = position
        return position
    if kind == ONE:
        return position + 1 if _is_at(item.members, text, position) else FAILED
    if kind == LITERAL:
        return _after_copy(item.text, 0, len(item.text), text, position)
    if kind == LAZY:
        return _extend_lazily(item, text, position)
    if kind == OPTIONAL:
        item.earliest_end = position
        item.end = position + int(_is_at(item.members, text, position))
        return item.end
    if kind == END_OF_TEXT:
        return position if position == len(text) else FAILED
    if kind == BALANCED:
        return _after_balanced(item.text[0], item.text[1], text, position)
    if kind == FRONTIER:
        return position if _is_frontier(item.members, text, position) else FAILED
    if kind == BACK_REFERENCE:
        start = pattern.bounds[item.slot]
        end = pattern.bounds[item.slot + 1]
        return FAILED if end == POSITION else _after_copy(text, start, end - start, text, position)
    raise LibraryError(item.text)


@always_inline
def _retry(item, text):
    # type: (Item, str) -> int
    """Where a repetition ends in its next way to match."""
    end = item.end
    if item.kind == LAZY:
        return _extend_lazily(item, text, end + 1) if _is_at(item.members, text, end) else FAILED
    while end > item.earliest_end:
        end -= 1
        if contains(item.followers, _at(text, end)):
            item.end = end
            return end
    return FAILED


@always_inline
def _extend_lazily(item, text, end):
    # type: (Item, str, int) -> int
    while end < len(text) and not contains(item.followers, _at(text, end)):
        if not contains(item.members, _at(text, end)):
            return FAILED
        end += 1
    item.end = end
    return end


@always_inline
def _after_copy(original, start, length, text, position):
    # type: (str, int, int, str, int) -> int
    if length > len(text) - position:
        return FAILED
    for offset in range(length):
        if _at(original, start + offset) != _at(text, position + offset):
            return FAILED
    return position + length


def _after_balanced(opener, closer, text, start):
    # type: (str, str, str, int) -> int
    if start == len(text) or text[start] != opener:
        return FAILED
    depth = 1
    for position in range(start + 1, len(text)):
        character = _at(text, position)
        if character == closer:
            depth -= 1
            if depth == 0:
                return position + 1
        elif character == opener:
            depth += 1
    return FAILED


def _is_frontier(members, text, position):
    # type: (CharacterSet, str, int) -> bool
    before = text[position - 1] if position > 0 else "\0"
    after = text[position] if position < len(text) else "\0"
    return contains(members, after) and not contains(members, before)
