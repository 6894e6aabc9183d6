"""Decides from the instructions that a trace has passed, and their guards, when a label is due."""
from interpreter.bytecode import data_flow, opcodes as op
from jit.trace.joins.control_flow import HAS_LABEL, LOOP_HEAD, MEETING, MEETING_HEAD, ControlFlow
from jit.trace.joins.forks import ANYWHERE, Forks

# Where paths are not known to meet, a label waits for this many tests.
TESTS_BEFORE_HEAD = 2
MAX_TESTS = 12


class Planner(object):
    """`test` is the number of guards that one test of the program counts as."""

    def __init__(self):
        # type: () -> None
        self.flow = None  # type: ControlFlow  # of the function that it is in
        self.pc = 0
        self.depth = 0  # of inlining
        self.opcode = op.FORLOOP  # a bridge may start in a test or at the end of a loop
        self.last_opcode = self.opcode
        self.forks = Forks()
        self.checks_since_join = 0  # the guards that are no tests of the program
        self.guards_since_join = self.guards_in_iteration = self.guards_in_step = 0

    def has_begun(self):
        # type: () -> bool
        return self.flow is not None

    def advance(self, flow, pc, depth, guards, test):
        # type: (ControlFlow, int, int, int, int) -> None
        """To the next instruction, after the last has recorded so many guards. A test of the
        program is likely to go both ways, so one calls for a label."""
        if depth < self.depth:
            self.forks.return_to(depth)
        follows_in_frame = depth == self.depth and flow is self.flow
        if follows_in_frame and pc <= self.pc:
            self.forks.repeat_loop(depth, flow, self.pc)
        if guards > 0 and (data_flow.is_test(self.opcode) or self.opcode >= op.FORPREP):
            guards = test
            if follows_in_frame and data_flow.jumps_forward(self.opcode):
                self.forks.add_test(depth, flow.instructions[self.pc], self.pc, pc)
            else:
                self.forks.add(depth, ANYWHERE)
        else:
            self.checks_since_join += guards
        self.guards_since_join += guards
        self.guards_in_iteration += guards
        self.guards_in_step += guards
        self.flow, self.pc, self.depth = flow, pc, depth
        self.last_opcode, self.opcode = self.opcode, op.opcode_of(flow.instructions[pc])

    def calls_for_label(self, test):
        # type: (int) -> bool
        mark, last_opcode = self.flow.marks[self.pc], self.last_opcode
        if mark & LOOP_HEAD:
            # A step along a link with one test goes down a tree, whose paths never meet.
            guards = self.guards_in_step if last_opcode == op.LOOP else self.guards_since_join
            self.guards_in_step = 0
            follows_iterator = last_opcode == op.RETURN or last_opcode == op.RETURN1
            if (data_flow.closes_loop(last_opcode) or follows_iterator) and (
                    guards >= TESTS_BEFORE_HEAD * test or
                    (mark & MEETING_HEAD and self.guards_in_iteration >= test)):
                return True
        if mark & MEETING and (self.checks_since_join >= test or
                               self.forks.meet_at(self.depth, self.flow, self.pc)):
            return True
        return self.guards_since_join >= MAX_TESTS * test

    def note_label(self):
        # type: () -> None
        self.flow.marks[self.pc] |= HAS_LABEL
        self.guards_since_join = self.checks_since_join = self.guards_in_step = 0
        self.forks.close_at(self.depth, self.flow, self.pc)
        if self.flow.marks[self.pc] & MEETING_HEAD:
            self.guards_in_iteration = 0
