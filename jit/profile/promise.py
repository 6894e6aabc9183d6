"""Whether an anchor shows enough promise for traces to include it.

Short walks say nothing of a long one. So a loop's anchor that has gained nothing keeps testing the
*length* of its walk, and tries again when that has grown.
"""

# Traces leave out an anchor without a residual, unless one of so many probes is promising.
PROBES = 4
RUNS_PER_PROBE = 97
# They probe a walk of at least so many items, and so many times as long as any that was in vain.
LONG_WALK, MUCH_LONGER = 32, 4


class Promise(object):
    def __init__(self):
        # type: () -> None
        self.searches = self.unprobed_runs = 0
        self.start_over()

    def start_over(self):
        # type: () -> None
        self.is_shown = False
        self.probes = 0
        self.length = self.longest_in_vain = 0
        self.least_length = 0  # shorter walks are passed over

    def note_search(self, length):
        # type: (int) -> None
        self.searches += 1
        self.length = length

    def is_for_traces(self):
        # type: () -> bool
        """A long loop gets its surroundings compiled within a few runs, before any probe."""
        return self.is_shown or self.searches < RUNS_PER_PROBE

    def takes_probe(self):
        # type: () -> bool
        """Counts a run that has found no residual."""
        if self.is_shown or self.probes == PROBES:
            return False
        self.unprobed_runs += 1
        if self.unprobed_runs % RUNS_PER_PROBE != 0:
            return False
        self.probes += 1
        return True

    def note_in_vain(self):
        # type: () -> None
        """The latest walk was probed or declined."""
        self.longest_in_vain = max(self.longest_in_vain, self.length)

    def length_to_probe(self):
        # type: () -> int
        return max(LONG_WALK, MUCH_LONGER * self.longest_in_vain)

    def pass_over_short_walks(self, has_residuals):
        # type: (bool) -> None
        self.least_length = max(2 * self.longest_in_vain, 1)
        self.is_shown, self.searches = has_residuals, RUNS_PER_PROBE
