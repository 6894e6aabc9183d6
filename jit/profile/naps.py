"""An anchor whose searches keep finding nothing to run skips most of them."""
from rpython.rlib.objectmodel import always_inline

# In runs without a residual, which a run with one makes up for.
DROWSY = 16384
MADE_UP = 16
# It is then awake for so many runs in a row, and sleeps for so many for each of those.
WAKING_RUNS = 16
SKIPPED = 255


class Naps(object):
    def __init__(self):
        # type: () -> None
        self.left = 0  # of this nap
        self.idle = 0
        self.in_a_row = 0
        self.weight = 1  # the runs that one search stands for

    @always_inline
    def skips_run(self):
        # type: () -> bool
        if self.left == 0:
            return False
        self.left -= 1
        return True

    def note_busy(self):
        # type: () -> None
        self.in_a_row, self.weight = 0, 1

    def note_useful(self):
        # type: () -> None
        self.note_busy()
        self.idle = max(self.idle - MADE_UP, 0)

    def note_idle(self):
        # type: () -> None
        self.idle, self.in_a_row = min(self.idle + 1, DROWSY), self.in_a_row + 1
        if self.idle == DROWSY and self.in_a_row >= WAKING_RUNS:
            self.left, self.in_a_row, self.weight = SKIPPED * WAKING_RUNS, 0, 1 + SKIPPED

    def make_drowsy(self):
        # type: () -> None
        self.idle = DROWSY
