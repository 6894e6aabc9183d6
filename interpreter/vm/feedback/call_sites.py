"""The sites of calls. One is *megamorphic* if it has too many callees for a trace to guess."""
from rpython.rlib import jit
from rpython.rlib.rarithmetic import r_uint

from interpreter.vm.feedback.assumptions import Assumptions
from interpreter.vm.feedback.sites import Site

# That is when so many changes of its callee have shown more than so many tags.
CALLEE_WINDOW, MEGAMORPHIC_TAGS = 64, 28
# A callee that no trace has guessed earns a bridge with so many calls more than all the others.
FAVORITE_LEAD = 10000


class CallSite(Site):
    """It knows callees by `Code.tag`, and sets of them as words with a bit for each tag."""

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        Site.__init__(self, assumptions)
        self.recent = self.favorites = r_uint(0)
        self.changes = self.recent_count = self.leader = self.lead = 0
        self._callee_count = 1

    def note_other_callee(self, tag):
        # type: (int) -> None
        self.recent_count += int(not self.recent >> tag & 1)
        self.recent |= r_uint(1) << tag
        self.changes += 1
        if self.changes == CALLEE_WINDOW:
            self._callee_count = self.recent_count
            self.recent, self.recent_count, self.changes = r_uint(0), 0, 0

    @jit.elidable
    def callee_count(self):
        # type: () -> int
        """Of late, or 1 if its callee has hardly changed. Any answer is correct."""
        return self._callee_count

    def is_megamorphic(self):
        # type: () -> bool
        return self.callee_count() > MEGAMORPHIC_TAGS

    def note_unguessed(self, tag):
        # type: (int) -> None
        """A majority vote among the calls that compiled code makes without knowing their callee."""
        if tag == self.leader:
            self.lead += 1
            if self.lead == FAVORITE_LEAD:
                self.favorites, self.lead = self.favorites | r_uint(1) << tag, 0
        elif self.lead > 0:
            self.lead -= 1
        else:
            self.leader = tag

    def favors(self, tag):
        # type: (int) -> bool
        return bool(self.favorites >> tag & 1)
