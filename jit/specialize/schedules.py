"""When a residual is interpreted, set aside, or traced.

A *trial* counts what a few runs do, which gives estimates for the machine code of the original and
for that of the residual, and then times some more. If the original would be faster, that runs
instead. Trials are repeated ever more rarely, since the input may change. The residual is traced
once it has earned that, by the rule of `jit/budget.py`.
"""
from typing import List

from rpython.rlib.listsort import make_timsort_class

from interpreter.vm.code import Code
from jit import budget
from jit.parameters import policy
from jit.profile import warmup

COUNTED, TIMED, INTERPRETED, ASIDE, TRACED = range(5)
TIMINGS, OUTLIERS, RUNS_PER_TIMING = 12, 2, 7  # the last is prime, since inputs often repeat
TRIAL_SPACING = 16  # a factor
RUNS_BEFORE_TRACE = 1000  # once it may be traced

# Estimates, in nanoseconds. In machine code: an instruction of the original that has folded, one
# that is left, there and in the residual, a call that is left, and reaching the residual.
STEP_COST, ORIGINAL_COST, RESIDUAL_COST, CALL_COST, ENTRY_COST = 0.65, 0.8, 1.2, 15.0, 100.0
# A residual of up to so many instructions stays in the processor's caches, and costs this share.
COMPACT, COMPACT_SHARE = 1000, 0.4
# A larger one gains at most so many times, since it waits for memory and for mispredicted branches.
MAX_TRACING_GAIN = 4
# To trace an instruction, and the bridges of a test and of a call.
INSTRUCTION_TRACING, TEST_TRACING, CALL_TRACING = 10000, 110000, 250000
# Code that is hot tends to stay so. Tracing that would save all of a run's time counts so many
# percent of that as earned, and any other by the part that it would save.
HOPE = 450
# The same in the interpreter, for an instruction and for a call.
INTERPRETED_COST, INTERPRETED_CALL_COST = 3.0, 40.0
# Counted runs are so many times slower than others, but by no more than this for an instruction.
COUNTING_SLOWDOWN, COUNTING_COST = 2.5, 15.0
# An index that gains more than that has skipped work.
INDEX_GAIN = 3

_IntSort = make_timsort_class()


class Schedule(object):
    """Its owner counts `runs`, also those without the residual, and attends from `next_look` on."""

    def __init__(self, code, is_sample):
        # type: (Code, bool) -> None
        """A sample does only the start of the work, and lives only for its trial."""
        self.is_sample = is_sample
        self.spacing = 1 if is_sample else RUNS_PER_TIMING
        self.counter = code.origins.counter
        self.tracing_cost = (INSTRUCTION_TRACING * len(code.instructions) +
                             TEST_TRACING * (1 + code.test_count) + CALL_TRACING * code.call_count)
        self.scale = COMPACT_SHARE if len(code.instructions) <= COMPACT else 1.0
        self.runs = self.next_look = self.next_trial = self.settled_runs = self.stage_start = 0
        self.inherited_runs = 0  # of an earlier residual, which has not spent them
        self.stage = COUNTED
        self.times = []  # type: List[int]
        self.has_futile_index = self.folds_enough = False
        # Of one run: interpreted without an index and with it, and each version in machine code.
        self.unindexed = self.interpreted = self.original = self.traced = 0.0
        self.rules = 0.0  # that one run passes without an index

    def is_aside(self):
        # type: () -> bool
        return self.stage == ASIDE and self.runs < self.next_look

    def has_machine_code(self):
        # type: () -> bool
        return self.stage == TRACED and self.runs - self.stage_start >= RUNS_BEFORE_TRACE

    def unspent_runs(self):
        # type: () -> int
        return 0 if self.has_machine_code() else self.inherited_runs + self.runs

    def note_futile_index(self):
        # type: () -> None
        self.has_futile_index, self.next_look = True, 0

    def add_time(self, time, has_index):
        # type: (int, bool) -> None
        self.times.append(time)
        if self.stage == COUNTED:
            if len(self.times) >= policy.specialize // 2 or self.counter.is_full():
                self._estimate()
                self.begin_timing()
        elif len(self.times) < TIMINGS:
            self.next_look = self.runs + self.spacing
        else:
            self.interpreted = self._mean_time(OUTLIERS)
            self.stage = INTERPRETED if self._beats_original(has_index) else ASIDE
            self.next_trial = self.runs * TRIAL_SPACING
            self.next_look = min(self.next_trial, self._runs_to_repay(True))

    def _beats_original(self, has_index):
        # type: (bool) -> bool
        """The ratios also hold on a machine that is slower than the estimates assume."""
        return self.interpreted <= self.original or (
            has_index and INDEX_GAIN * self.interpreted <= self.unindexed or
            self.folds_enough and self.interpreted <= self.unindexed)

    def has_skipped_most(self, seeks):
        # type: (int) -> bool
        """Of the rules, given how many the timed runs of a sample have reached."""
        return INDEX_GAIN * seeks < TIMINGS * self.rules

    def _mean_time(self, outliers):
        # type: (int) -> float
        """A collection, a cold cache or another process can prolong any run."""
        times, self.times = self.times, []
        _IntSort(times).sort()
        total = 0
        for i in range(len(times) - outliers):
            total += times[i]
        return float(total) / (len(times) - outliers)

    def _estimate(self):
        # type: () -> None
        """That of the original errs on the low side, as a loss is worse than a missed gain."""
        counter, runs = self.counter, len(self.times)
        counter.stop()
        self.rules = float(counter.rules) / runs
        counted = self._mean_time(runs // 2)
        self.unindexed = max(counted / COUNTING_SLOWDOWN,
                             counted - COUNTING_COST * counter.instructions / runs)
        calls = counter.calls * CALL_COST
        self.original = (calls + counter.instructions * ORIGINAL_COST +
                         counter.steps * STEP_COST) / runs
        self.traced = calls / runs + self.scale * (
            ENTRY_COST + counter.instructions * RESIDUAL_COST / runs)
        if self.scale == 1.0:
            self.traced = max(self.traced, self.unindexed / MAX_TRACING_GAIN)
        self.folds_enough = self.original * runs >= (
            counter.instructions * INTERPRETED_COST + counter.calls * INTERPRETED_CALL_COST)

    def _runs_to_repay(self, has_hope):
        # type: (bool) -> int
        current = self.interpreted if self.stage == INTERPRETED else self.original
        to_save, percent = current - self.traced, policy.compile_share
        if has_hope:
            percent = max(int(HOPE * to_save / (1.0 + self.interpreted)), percent)
        runs = budget.runs_to_repay(self.tracing_cost, self.original - current, to_save, percent)
        return runs - self.inherited_runs

    def is_due(self):
        # type: () -> bool
        """After a trial. While compiling is beyond its share, nothing is traced on mere hope."""
        warmup.review()
        needed = self._runs_to_repay(warmup.patience() == 1)
        self.next_look = min(min(needed, self.next_trial), self.runs + self.runs // 4)
        return self.runs >= needed

    def take_savings(self):
        # type: () -> int
        """For one that is traced: since then, or since the last call."""
        runs, self.settled_runs = self.runs - self.settled_runs, self.runs
        return int(runs * (self.original - self.traced))

    def begin_counting(self):
        # type: () -> None
        self.stage, self.next_look, self.times = COUNTED, 0, []
        self.counter.restart()

    def begin_timing(self):
        # type: () -> None
        self.counter.stop()
        self.stage, self.next_look, self.times = TIMED, self.runs + self.spacing, []

    def settle(self, stage):
        # type: (int) -> None
        self.counter.stop()
        if stage != self.stage:
            self.settled_runs = self.stage_start = self.runs
        self.stage, self.next_look = stage, budget.NEVER
