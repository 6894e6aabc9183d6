"""The order in which paths are followed: the one that is furthest behind goes first.

So all that can meet at an instruction have arrived before any passes it. An inlined call or a loop
has a walk of its own, which ends before that around it goes on.
"""
from typing import Any, List

from rpython.rlib.objectmodel import r_dict

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.values import W_Root
from jit.specialize import merging
from jit.specialize.coverage import Coverage
from jit.specialize.knowledge import Knowledge
from jit.specialize.outcomes import LoadOutcomes
from jit.specialize.paths import Path
from jit.specialize.values import are_same, hash_of_all

NO_CURSORS = []  # type: List[int]


class Evaluation(object):
    """What all the walks of one residual share."""

    def __init__(self, knowledge, calls_left):
        # type: (Knowledge, List[List[W_Root]]) -> None
        """`calls_left` is None unless the function is being prepared, before it has a profile.
        Then it gets the Lua functions that are not inlined, each with its arguments."""
        self.knowledge = knowledge
        self.calls_left = calls_left
        self.walks = []  # type: List[Walk]
        self.copies = r_dict(are_same, hash_of_all)  # type: Any  # the large ones, by context
        self.loads = LoadOutcomes()
        self.coverage = Coverage()
        self.steps = 0
        self.advances = 0  # iterations and calls that have led further into the data
        # Of the longest way so far; see `Path`.
        self.longest_steps = 0
        self.longest_length = 0
        self.is_cut_short = False  # all paths are to end where they stand

    def is_preparing(self):
        # type: () -> bool
        return self.calls_left is not None

    def leave_call(self, w_callee, arguments):
        # type: (W_Root, List[W_Root]) -> None
        if self.is_preparing() and isinstance(w_callee, W_LuaFunction):
            self.calls_left.append(arguments[:])
            self.calls_left[-1].insert(0, w_callee)

    def exit(self, path):
        # type: (Path) -> None
        path.exit()
        self.longest_length = max(self.longest_length, path.length)

    def note_derived(self, w_result, w_operand):
        # type: (W_Root, W_Root) -> None
        for walk in self.walks:
            walk.note_derived(w_result, w_operand)

    def note_key(self, w_key):
        # type: (W_Root) -> None
        for walk in self.walks:
            walk.note_key(w_key)


class _Meeting(object):
    def __init__(self, path):
        # type: (Path) -> None
        self.pc = path.pc
        self.paths = [path]


class Walk(object):
    def __init__(self, evaluation):
        # type: (Evaluation) -> None
        self.evaluation = evaluation
        self.knowledge = evaluation.knowledge
        self.ready = []  # type: List[Path]
        self.meetings = []  # type: List[_Meeting]  # the last is the first in the code
        evaluation.walks.append(self)

    def contains(self, pc):
        # type: (int) -> bool
        return True

    def leave(self, path):
        # type: (Path) -> None
        """For a path whose pc it does not contain."""
        raise NotImplementedError

    def repeat(self, path):
        # type: (Path) -> None
        """For a path at a LOOP."""
        self.evaluation.exit(path)

    def of_function(self):
        # type: () -> Walk
        return self

    def give_back(self, path, values):
        # type: (Path, List[W_Root]) -> None
        """For a path that returns from an inlined call."""
        raise NotImplementedError

    def cursors(self):
        # type: () -> List[int]
        return NO_CURSORS

    def note_derived(self, w_result, w_operand):
        # type: (W_Root, W_Root) -> None
        pass

    def note_key(self, w_key):
        # type: (W_Root) -> None
        pass

    def is_alone(self):
        # type: () -> bool
        """Whether the path that is being followed has none to meet."""
        return not self.ready and not self.meetings

    def arrive(self, path):
        # type: (Path) -> None
        path.walk = self
        if not self.contains(path.pc):
            self.leave(path)
            return
        index = len(self.meetings)
        while index > 0 and self.meetings[index - 1].pc < path.pc:
            index -= 1
        if index > 0 and self.meetings[index - 1].pc == path.pc:
            self.meetings[index - 1].paths.append(path)
        else:
            assert index >= 0
            self.meetings.insert(index, _Meeting(path))

    def next_path(self):
        # type: () -> Path
        """None when the walk is over."""
        if not self.ready:
            if not self.meetings:
                return self.next_start()
            paths = self.meetings.pop().paths
            if len(paths) == 1:
                return paths[0]
            self.ready = merging.merge_alike(paths, self.cursors())
        return self.ready.pop()

    def next_start(self):
        # type: () -> Path
        """Once all paths have ended or left."""
        return None


def go_on(path):
    # type: (Path) -> bool
    """After a test. A way that the program has never taken becomes a side exit."""
    if _is_cold(path):
        path.side_exit()
        return False
    return True


def branch_off(path):
    # type: (Path) -> None
    if go_on(path):
        path.walk.arrive(path)


def _is_cold(path):
    # type: (Path) -> bool
    outline = path.activation.scope.outline
    return (not outline.has_run(path.pc) and not path.walk.evaluation.is_preparing() and
            not path.point().is_reached and outline.has_profile() and not _returns_soon(path))


def _returns_soon(path):
    # type: (Path) -> bool
    """Then the way costs less than its exit would."""
    instructions = path.activation.code.instructions
    pc = path.pc + int(op.opcode_of(instructions[path.pc]) == op.MOVE)
    return op.opcode_of(instructions[pc]) in (op.RETURN1, op.JUMP)
