"""The compiled form of a pattern: a chain of items.

Lua's patterns have no alternatives and no repeated groups, so a match passes each item once. An
item can therefore hold its own backtracking state, and a pattern its own captures: matching needs
no stack and allocates nothing. In return, read the captures before anything else can match.
"""
from typing import List

from interpreter.stdlib.strings.patterns.character_sets import EVERYTHING, CharacterSet

# Kinds of item
LITERAL = 0         # `text`
ONE = 1             # one of `members`
GREEDY = 2          # at least `minimum` of `members`, as many as possible
LAZY = 3            # as few of `members` as possible
OPTIONAL = 4        # one of `members` if possible
MARK = 5            # notes the position in bounds[slot]
BACK_REFERENCE = 6  # the text between bounds[slot] and bounds[slot + 1]
BALANCED = 7        # from text[0] to the text[1] that pairs with it
FRONTIER = 8        # the edge before a run of `members`
END_OF_TEXT = 9
MALFORMED = 10      # raises the error `text`, which the reference too finds only on getting there
SUCCESS = 11

# In place of the end of a capture
UNFINISHED = -1
POSITION = -2


class Item(object):
    def __init__(self, kind, members=None, text=None, minimum=0, slot=0):
        # type: (int, CharacterSet, str, int, int) -> None
        self.kind = kind
        self.members = members
        self.text = text
        self.minimum = minimum
        self.slot = slot
        self.next = None  # type: Item
        # The items after this one cannot match at a character outside this set.
        self.followers = EVERYTHING
        # The nearest earlier item that may have another way to match.
        self.fallback = None  # type: Item
        # Where a repetition ends in the current attempt, and the earliest that it may end.
        self.end = 0
        self.earliest_end = 0


class Pattern(object):
    _immutable_fields_ = ["first", "anchored", "bounds", "capture_count"]

    def __init__(self, first, anchored, bounds):
        # type: (Item, bool, List[int]) -> None
        self.first = first
        self.anchored = anchored
        # The start and the end of each capture.
        self.bounds = bounds
        self.capture_count = len(bounds) // 2
        # The latest match.
        self.start = 0
        self.end = 0
        # A match starts with `prefix`, if there is one, and not at a character outside `starters`.
        self.prefix = None  # type: str
        self.starters = EVERYTHING
        # If an attempt fails in a run of these characters, so does any later one in that run.
        self.leading_run = None  # type: CharacterSet

    def resume_position(self):
        # type: () -> int
        """Where to look for the match after the latest. It may be one beyond the end."""
        return self.end + int(self.end == self.start)
