"""The Lua values of a pattern's latest match."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.numbers import W_Int
from interpreter.objects.values import W_Root, W_Values
from interpreter.stdlib.strings.patterns.pattern import POSITION, UNFINISHED, Pattern
from interpreter.stdlib.strings.substrings import substring


def capture(pattern, text, index):
    # type: (Pattern, str, int) -> W_Root
    """In a pattern without captures, the whole match stands for the first."""
    if index >= pattern.capture_count:
        if index > 0:
            raise LibraryError("invalid capture index")
        return substring(text, pattern.start, pattern.end)
    start = pattern.bounds[2 * index]
    end = pattern.bounds[2 * index + 1]
    if end >= 0:
        return substring(text, start, end)
    if end == POSITION:
        return W_Int(start + 1)
    assert end == UNFINISHED
    raise LibraryError("unfinished capture")


@jit.unroll_safe
def _captures_after(spare, count, pattern, text):
    # type: (int, int, Pattern, str) -> List[W_Root]
    values = [None] * (spare + count)  # type: List[W_Root]
    for index in range(count):
        values[spare + index] = capture(pattern, text, index)
    return values


def capture_list(pattern, text):
    # type: (Pattern, str) -> List[W_Root]
    return _captures_after(0, max(jit.promote(pattern.capture_count), 1), pattern, text)


def match_results(pattern, text):
    # type: (Pattern, str) -> W_Root
    if jit.promote(pattern.capture_count) <= 1:
        return capture(pattern, text, 0)
    return W_Values(capture_list(pattern, text))


def find_results(pattern, text):
    # type: (Pattern, str) -> W_Root
    values = _captures_after(2, jit.promote(pattern.capture_count), pattern, text)
    values[0] = W_Int(pattern.start + 1)
    values[1] = W_Int(pattern.end)
    return W_Values(values)
