"""An anchor whose searches keep finding nothing to run skips most of them."""

# After so many more searches that found no residual than this many for each that found one.
IDLE_LIMIT = 16384
IDLE_PER_USEFUL = 16
# It then searches so many times in a row, and skips so many runs for each of those.
SEARCHES_IN_A_ROW = 16
SKIPPED = 255


class Backoff(object):
    def __init__(self):
        # type: () -> None
        self.to_skip = 0
        self.idle = 0
        self.in_a_row = 0
        self.weight = 1  # the runs that one search stands for

    def skips_run(self):
        # type: () -> bool
        if self.to_skip == 0:
            return False
        self.to_skip -= 1
        return True

    def note_busy(self):
        # type: () -> None
        """A residual is being made or tried, and needs every run."""
        self.in_a_row, self.weight = 0, 1

    def note_useful(self):
        # type: () -> None
        self.note_busy()
        self.idle = max(self.idle - IDLE_PER_USEFUL, 0)

    def note_idle(self):
        # type: () -> None
        self.idle, self.in_a_row = min(self.idle + 1, IDLE_LIMIT), self.in_a_row + 1
        if self.idle == IDLE_LIMIT and self.in_a_row >= SEARCHES_IN_A_ROW:
            self.to_skip, self.in_a_row = SKIPPED * SEARCHES_IN_A_ROW, 0
            self.weight = 1 + SKIPPED

    def begin(self):
        # type: () -> None
        self.idle = IDLE_LIMIT
