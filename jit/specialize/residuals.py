"""A finished residual, and how it is run."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.values import W_Root
from interpreter.vm import words
from interpreter.vm.calls import calls
from interpreter.vm.frame import WANTS_ONE, Frame, directly
from interpreter.vm.residuals.exits import W_Exit
from jit import budget
from jit.profile import warmup
from jit.specialize import assembly
from jit.specialize.entries import NO_REGISTER, Input
from jit.specialize.schedules import TRACED, Schedule

# In instructions. A trace inlines only a residual with no longer way, and no more in all.
MAX_INLINED_LENGTH = 200
MAX_INLINED_SIZE = 1000
# In nanoseconds, to interpret one iteration of a loop in a residual, which may never end.
ITERATION_COST = 40
FOLDED_PER_TEST = 2  # instructions
BYTES_PER_INSTRUCTION = 400  # with its frame state, its site and its part of an index


class Residual(object):
    _immutable_fields_ = ["w_function", "inputs[*]"]

    def __init__(self, w_function, inputs, steps, length, schedule):
        # type: (W_LuaFunction, List[Input], int, int, Schedule) -> None
        """On its longest way, it has `length` instructions for so many steps of the original."""
        code = w_function.code
        self.w_function = w_function
        self.inputs = inputs
        self.steps = steps
        self.length = length
        self.schedule = schedule
        self.is_in_traces = False  # whether those of its callers know it
        self.leaves_parts = False  # of its data, to calls
        code.origins.is_small = (length <= MAX_INLINED_LENGTH and not code.has_index() and
                                 len(code.instructions) <= MAX_INLINED_SIZE)
        code.runs = -(budget.NEVER if code.has_index() else schedule.tracing_cost // ITERATION_COST)

    def without_indexes(self):
        # type: () -> Residual
        residual = Residual(assembly.without_indexes(self.w_function), self.inputs, self.steps,
                            self.length, self.schedule)
        residual.leaves_parts = self.leaves_parts
        return residual

    def has_index(self):
        # type: () -> bool
        return self.w_function.code.has_index()

    def is_small(self):
        # type: () -> bool
        return self.w_function.code.origins.is_small

    def is_tiny(self):
        # type: () -> bool
        return self.is_small() and len(self.w_function.code.instructions) <= MAX_INLINED_LENGTH

    def repays_its_bridges(self):
        # type: () -> bool
        """Unrolled, each test that is left may need one, where the loop needed one for all."""
        added_tests = max(self.w_function.code.test_count - 1, 0)
        return self.steps - self.length >= FOLDED_PER_TEST * added_tests

    def bytes_taken(self):
        # type: () -> int
        return BYTES_PER_INSTRUCTION * len(self.w_function.code.instructions)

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
        w_exit = calls.run(frame, code, 0)
        assert isinstance(w_exit, W_Exit)
        return w_exit

    def saves(self, steps):
        # type: (int) -> bool
        return self.has_index() or self.steps - self.length >= steps

    def skips_most_rules(self):
        # type: () -> bool
        """For a sample, after its trial."""
        seeks = 0
        for index in self.w_function.code.origins.indexes:
            seeks += index.seek_count()
        return self.has_index() and self.schedule.has_skipped_most(seeks)

    def exits_worth_its_trace(self):
        # type: () -> int
        if not self.schedule.has_machine_code():
            return 0
        return int(self.schedule.tracing_cost / (budget.EXIT_COST + self.schedule.original))

    def begin_trial(self):
        # type: () -> None
        code = self.w_function.code
        for pc in range(len(code.instructions)):
            words.set_form(code.words, pc, words.UNSEEN)
        self.schedule.begin_counting()

    def let_trace(self):
        # type: () -> None
        self.schedule.settle(TRACED)
        warmup.make_warm(self.w_function.code)
