"""A finished residual: how it is run, and when the tracer is to compile it.

Machine code costs far more than a residual does. So a large one is interpreted and timed, and is
traced once it has taken a share of what that will cost. If interpreting it is no faster than the
trace of the original code, that runs instead, until what it has lost would have paid for tracing.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.values import W_Root
from interpreter.process import attention
from interpreter.specializer.entries import NO_REGISTER, Input
from interpreter.vm.calls import calls
from interpreter.vm.frame import WANTS_ONE, Frame, directly
from interpreter.vm.residuals.exits import W_Exit
from jit.parameters import policy
from jit.paths import warmup
from jit.surveying.observer import survey

if TYPE_CHECKING:
    from interpreter.specializer.indexing.index import RuleIndex

# In instructions. A trace inlines only a residual with no longer way, and no more in all.
MAX_INLINED_LENGTH = 200
MAX_INLINED_SIZE = 1000
SAMPLE_PERIOD = 16
TRIAL_SAMPLES = 16
NEVER = 1 << 60

# Estimates, in nanoseconds. To run one instruction of a residual, and to leave by a side exit:
EXIT_COST = 500
INSTRUCTION_COST = 1.5
# To interpret one iteration of a loop in a residual, which may keep that from ever ending:
ITERATION_COST = 20
RUNS_BEFORE_TRACE = 1000


class Residual(object):
    _immutable_fields_ = ["w_function", "inputs[*]"]

    def __init__(self, w_function, inputs, steps, length, indexes):
        # type: (W_LuaFunction, List[Input], int, int, List[RuleIndex]) -> None
        """On its longest way, it has `length` instructions for so many steps of the original."""
        code = w_function.code
        self.w_function = w_function
        self.inputs = inputs
        self.steps = steps
        self.saved_steps = steps - length
        self.indexes = indexes
        self.is_tiny = len(code.instructions) <= MAX_INLINED_LENGTH
        self.is_small = (length <= MAX_INLINED_LENGTH and not indexes and
                         len(code.instructions) <= MAX_INLINED_SIZE)
        self.is_inlined = False
        self.leaves_parts = False  # of its data, to calls
        self.runs = 0
        self.tracing_cost = 1000 * policy.test_cost * (1 + code.test_count)
        self.is_due = self.has_earned_trace = False
        self.next_review = 0
        self.samples = self.sampled_time = 0
        self.runs_to_sit_out = 0
        code.runs = -NEVER if indexes else -(
            self.tracing_cost // max(policy.due_share, 1) // ITERATION_COST)

    def is_valid(self):
        # type: () -> bool
        return not self.w_function.code.validity.is_broken

    @jit.unroll_safe
    def run(self, inputs):
        # type: (List[W_Root]) -> W_Exit
        """For inputs that it accepts."""
        code = self.w_function.code
        frame = Frame(self.w_function, code, WANTS_ONE, 0)
        for each in self.inputs:
            if each.register != NO_REGISTER:
                directly(frame).set(each.register, each.value_in(inputs))
        self.runs += 1
        w_exit = calls.run(frame, code, 0)
        assert isinstance(w_exit, W_Exit)
        return w_exit

    def saves(self, steps):
        # type: (int) -> bool
        return len(self.indexes) > 0 or self.saved_steps >= steps

    def is_time_to_review(self):
        # type: () -> bool
        if not self.is_due or self.is_inlined or not self.is_small or self.runs < self.next_review:
            return False
        self.next_review = 2 * self.runs
        return True

    def exits_worth_its_trace(self):
        # type: () -> int
        if not self.is_due or self.indexes or self.runs < RUNS_BEFORE_TRACE:
            return 0
        return int(self.tracing_cost / (EXIT_COST + self.steps * _step_cost()))

    def sits_out(self):
        # type: () -> bool
        """Counts a run that goes without it."""
        if self.runs_to_sit_out == 0:
            return False
        self.runs_to_sit_out -= 1
        if self.runs_to_sit_out == 0:
            self.let_trace()
        return True

    def run_timed(self, inputs):
        # type: (List[W_Root]) -> W_Exit
        if self.is_due or self.runs % SAMPLE_PERIOD != SAMPLE_PERIOD - 1 or not (
                policy.has_jit and policy.enabled):
            return self.run(inputs)
        is_surveyed, start = survey.looks_away(), attention.now()
        try:
            w_exit = self.run(inputs)
        finally:
            if is_surveyed:
                survey.watch()
        self._add_sample(attention.now() - start)
        return w_exit

    def _add_sample(self, time):
        # type: (int) -> None
        """A collection or another process can prolong any run, so each counts only so much."""
        if self.samples == 1:
            self.sampled_time = min(self.sampled_time, 4 * time)
        if self.samples > 0:
            time = min(time, 4 * self.sampled_time // self.samples)
        self.samples += 1
        self.sampled_time += time
        mean = float(self.sampled_time) / self.samples
        if self.samples < TRIAL_SAMPLES:
            return
        if self.samples == TRIAL_SAMPLES and not self.indexes and mean > self.steps * _step_cost():
            self._sit_out()
        elif self.has_earned_trace or (
                self.sampled_time * SAMPLE_PERIOD * policy.due_share >= self.tracing_cost):
            self.is_due = True
            if not self.indexes:
                self.let_trace()
            elif mean > self._instructions_without_index() * INSTRUCTION_COST:
                self.indexes[0].give_up()

    def _sit_out(self):
        # type: () -> None
        saving = max(self.saved_steps, 1) * _step_cost()
        self.runs_to_sit_out = 1 + int(policy.sitting * (self.tracing_cost / saving))

    def _instructions_without_index(self):
        # type: () -> float
        count = 0.0
        for index in self.indexes:
            count += index.likely_cost
        return count

    def let_trace(self):
        # type: () -> None
        self.is_due = True
        self.w_function.code.runs = max(warmup.cold_runs(), warmup.RUNS_IN_USE + 1)


def _step_cost():
    # type: () -> float
    return max(policy.step_cost, 1) / 1000.0
