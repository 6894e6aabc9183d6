"""Remembers recent results of `..` on two names, as in `handlers["on_" .. event]`.

A *name* is a short string that has its hash, so it is a constant or has been a key. The result has
its hash too, and has met its equals, so using it as a key again compares no bytes.
"""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.strings.string import W_FlatString, W_String

MAX_NAME_LENGTH = 32
ENTRIES = 1024


class _Recent(object):
    def __init__(self):
        # type: () -> None
        self.triples = None  # type: List[W_String]  # of two names and their result


_recent = _Recent()


@try_inline
def _is_name(w_string):
    # type: (W_FlatString) -> bool
    return w_string.cached_hash != 0 and len(w_string.value) <= MAX_NAME_LENGTH


@try_inline
def _is_word_of_program(w_string):
    # type: (W_FlatString) -> bool
    """Text that is built letter by letter would only crowd out the rest."""
    return w_string.kin < 0 and len(w_string.value) > 1


@try_inline
def may_recur(w_left, w_right):
    # type: (W_FlatString, W_FlatString) -> bool
    return _is_name(w_left) and _is_name(w_right) and (
        _is_word_of_program(w_left) or _is_word_of_program(w_right))


@jit.elidable
def join(w_left, w_right):
    # type: (W_FlatString, W_FlatString) -> W_String
    """For any strings. Of two constants, it is a constant."""
    if not may_recur(w_left, w_right):
        return w_left.followed_by(w_right.value)
    if _recent.triples is None:
        _recent.triples = [None] * (3 * ENTRIES)
    triples = _recent.triples
    bucket = 3 * ((31 * w_left.cached_hash + w_right.cached_hash) & (ENTRIES - 1))
    w_result = triples[bucket + 2]
    if w_result is None or not (triples[bucket].equals(w_left) and
                                triples[bucket + 1].equals(w_right)):
        w_result = W_FlatString(w_left.value + w_right.value)
        w_result.hash()
        triples[bucket], triples[bucket + 1], triples[bucket + 2] = w_left, w_right, w_result
    return w_result
