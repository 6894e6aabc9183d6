"""Tells residual code that something which it takes for a constant has changed."""
import weakref
from typing import Any, List

from rpython.rlib import jit

FIRST_PRUNING = 8


class Validity(object):
    """Of one residual. Traces through it are discarded when it breaks."""
    _immutable_fields_ = ["is_broken?"]

    def __init__(self):
        # type: () -> None
        self.is_broken = False

    def revoke(self):
        # type: () -> None
        if not self.is_broken:
            self.is_broken = True
            self.on_revocation()

    def on_revocation(self):
        # type: () -> None
        pass


ALWAYS_VALID = Validity()


class Watchers(object):
    """Those who rely on one fact. It keeps none of them alive."""

    def __init__(self):
        # type: () -> None
        self.references = []  # type: List[Any]
        self.next_pruning = FIRST_PRUNING

    def prune(self):
        # type: () -> None
        self.references = [reference for reference in self.references if _is_intact(reference())]
        self.next_pruning = FIRST_PRUNING + 2 * len(self.references)


def _is_intact(validity):
    # type: (Validity) -> bool
    return validity is not None and not validity.is_broken


def added(watchers, validity):
    # type: (Watchers, Validity) -> Watchers
    """A fact that nobody has watched yet has None."""
    if watchers is None:
        watchers = Watchers()
    elif watchers.references and watchers.references[-1]() is validity:
        return watchers
    if len(watchers.references) >= watchers.next_pruning:
        watchers.prune()
    assert validity is not None
    watchers.references.append(weakref.ref(validity))
    return watchers


@jit.dont_look_inside
def notify(watchers):
    # type: (Watchers) -> int
    """Gives how many of them were still valid."""
    count = 0
    if watchers is not None:
        references, watchers.references = watchers.references, []
        for reference in references:
            validity = reference()
            if _is_intact(validity):
                validity.revoke()
                count += 1
    return count
