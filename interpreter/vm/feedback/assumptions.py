"""What traces take for granted about one function, and how they are told that it has changed."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.objects import watching
from interpreter.vm.tiering import policy

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table
    from interpreter.vm.code import Code

MANY = 2


class ClosureFacts(object):
    """`count` stops at MANY. `w_environment` is that of every closure, or None."""
    _immutable_fields_ = ["count", "w_environment"]

    def __init__(self, count, w_environment):
        # type: (int, W_Table) -> None
        self.count = count
        self.w_environment = w_environment


class _LastChange(object):
    def __init__(self):
        # type: () -> None
        self.cause = ""  # for the report of the traces that it has invalidated


last_change = _LastChange()


class Assumptions(object):
    """Every trace through the function reads `closures`, so replacing it invalidates them all.

    The decisions in `profiles.py` therefore need no guards of their own.
    """
    _immutable_fields_ = ["closures?"]

    def __init__(self, code):
        # type: (Code) -> None
        self.code = code
        self.closures = _NO_CLOSURES
        self.reads_frozen = False
        self.table_changes = 0
        # The residuals that rely on the environment and the cells of some closure.
        self.watchers = None  # type: watching.Watchers
        self.alters_closures = False

    def note_frozen(self):
        # type: () -> None
        self.reads_frozen = True
        policy.note_frozen(self.code)

    def note_altered_closure(self):
        # type: () -> None
        if self.watchers is not None and not self.alters_closures:
            self.alters_closures = True
            watching.notify(self.watchers)

    def depend(self):
        # type: () -> None
        jit.promote(self.closures)

    def invalidate(self, cause):
        # type: (str) -> None
        self._replace(self.closures.count, self.closures.w_environment, cause)

    def _replace(self, count, w_environment, cause):
        # type: (int, W_Table, str) -> None
        last_change.cause = cause
        self.closures = ClosureFacts(count, w_environment)

    def note_closure(self, w_environment):
        # type: (W_Table) -> None
        if self.closures.count < MANY:
            self._count_closure(w_environment)
        self.note_environment(w_environment)

    @jit.dont_look_inside
    def _count_closure(self, w_environment):
        # type: (W_Table) -> None
        facts = self.closures
        self._replace(facts.count + 1, w_environment if facts.count == 0 else facts.w_environment,
                      "a function got a second closure")

    def note_environment(self, w_environment):
        # type: (W_Table) -> None
        w_shared = self.closures.w_environment
        if w_shared is not None and w_shared is not w_environment:
            self._forget_environment()

    @jit.dont_look_inside
    def _forget_environment(self):
        # type: () -> None
        self._replace(self.closures.count, None, "a function got another environment")


_NO_CLOSURES = ClosureFacts(0, None)
