"""When a part of the frozen data gets code of its own, in place of one more inlined copy.

A schema that refers to its definitions, or a grammar to its rules, reaches one table in many ways.
Inlining would compile it for each, and all beneath it too. So a table that has several parents, and
whose copies are large, is soon called instead, and so is such a closure. A tree has none.
"""
from typing import TYPE_CHECKING, Dict

from jit.parameters import policy

if TYPE_CHECKING:
    from interpreter.vm.code import Code

UNKNOWN_PARENT = 0
MAX_REMEMBERED = 20000


class Copies(object):
    """Of one function in one context: its closure and frozen arguments. The keys are hashes."""

    def __init__(self):
        # type: () -> None
        self.parent = UNKNOWN_PARENT
        self.is_shared = False
        self.places = {}  # type: Dict[int, None]
        self.labels = 0  # in all of them


def allows_copy(code, call, parent, place):
    # type: (Code, int, int, int) -> bool
    """`parent` is the nearest call around this one that has a context, and where it stands."""
    if code.copies is None or len(code.copies) >= MAX_REMEMBERED:
        code.copies = {}
    if call not in code.copies:
        code.copies[call] = Copies()
    copies = code.copies[call]
    if copies.parent == UNKNOWN_PARENT:
        copies.parent = parent
    copies.is_shared |= parent != UNKNOWN_PARENT and parent != copies.parent
    count = len(copies.places)
    if (copies.is_shared and place not in copies.places and count >= policy.shared_copies and
            copies.labels >= count * policy.shared_labels):
        return False
    copies.places[place] = None
    return True


def note_label(code, call):
    # type: (Code, int) -> None
    if code.copies is not None and call in code.copies:
        code.copies[call].labels += 1
