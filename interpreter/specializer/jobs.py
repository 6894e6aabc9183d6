"""The making of one residual, in pieces, so that no run of the program waits long for it."""
from typing import List

from rpython.rlib.listsort import make_timsort_class

from interpreter.bytecode import opcodes as op
from interpreter.memory import heap
from interpreter.objects.values import W_Root
from interpreter.objects.watching import Validity
from interpreter.specializer import assembly, reports
from interpreter.specializer.entries import Entry, Observations
from interpreter.specializer.evaluation import dispatch, inlining
from interpreter.specializer.graph import LABEL, Declined, Graph, UnrolledLoop
from interpreter.specializer.indexing import index
from interpreter.specializer.indexing.rules import Rules
from interpreter.specializer.knowledge import Knowledge
from interpreter.specializer.paths import Activation, Path
from interpreter.specializer.residuals import Residual
from interpreter.specializer.scopes import Scope
from interpreter.specializer.values import W_KnownClosure
from interpreter.specializer.walks import Evaluation, Walk
from jit.parameters import policy

STEPS_PER_TRIP = 20
PIECES_PER_DOUBLING = 8  # with more data, each run that waits takes longer too
STEPS_PER_NODE = 4  # what indexing one is worth
# The steps that any residual may take, and those for each pair of its frozen data.
FREE_STEPS = 20000
STEPS_PER_PAIR = 100
MAX_NODES = 2000000
# Under a limit on memory, it takes at most this share of what is left.
ROOM_SHARE = 4
BYTES_PER_NODE = 600
MIN_ADVANCES = 2
# Code with more nodes is interpreted for long, where it must beat the trace of the original loop.
SOON_TRACED = 6000
STEPS_PER_INSTRUCTION = 4
SAMPLED_RULES = 256
TOO_MUCH_MEMORY = "it would take too much memory"

_OutermostFirst = make_timsort_class(lt=lambda one, other: one.depth < other.depth)


class _OutermostWalk(Walk):
    def __init__(self, evaluation, scope):
        # type: (Evaluation, Scope) -> None
        Walk.__init__(self, evaluation)
        self.loop = scope.loop

    def contains(self, pc):
        # type: (int) -> bool
        return self.loop is None or self.loop.opening <= pc <= self.loop.end

    def leave(self, path):
        # type: (Path) -> None
        self.evaluation.exit(path)


class Job(object):
    """Any method may raise Declined."""

    def __init__(self, scope, pc, observations, validity, calls_left, may_index):
        # type: (Scope, int, Observations, Validity, List[List[W_Root]], bool) -> None
        code = scope.code
        self.may_index = may_index
        self.max_nodes = MAX_NODES if heap.limit() == 0 else min(
            MAX_NODES, max(heap.limit() - heap.old_bytes(), 0) // ROOM_SHARE // BYTES_PER_NODE)
        self.knowledge = Knowledge(code, validity)
        self.graph = Graph(code)
        self.evaluation = Evaluation(self.knowledge, calls_left)
        self.entry = Entry(observations, scope.point(pc), self.graph.any_kind)
        self.rules = None  # type: Rules
        self.has_judged_size = False
        self.examined_loops = self.indexed_rules = 0
        w_function = self.entry.w_function
        if w_function is None or not self.knowledge.relies_on_closures(code):
            raise Declined("its environment changes")
        if isinstance(w_function, W_KnownClosure):
            w_function.code = code
        self.graph.use_registers(self.entry.register_count)
        self._begin(scope, pc, w_function)

    def _begin(self, scope, pc, w_function):
        # type: (Scope, int, W_Root) -> None
        slots = self.entry.slots
        parameters = [slots[i] for i in range(scope.code.parameter_count if pc == 0 else 0)]
        activation = Activation(
            scope, w_function, inlining.context_of(w_function, parameters), None, None,
            self.entry.floor)
        walk = _OutermostWalk(self.evaluation, scope)
        path = Path(self.graph, activation, walk, pc, slots)
        # A poll at the entry needs a frame state.
        path.emit(op.LOADNIL, 0, 0, 0, 0, path.state(), True)
        walk.ready.append(path)

    def work(self):
        # type: () -> Residual
        """One piece. None unless that was the last."""
        evaluation = self.evaluation
        last_step = evaluation.steps + 1 + min(self.max_nodes, max(
            policy.frozen_trips * STEPS_PER_TRIP, evaluation.steps // PIECES_PER_DOUBLING))
        if evaluation.walks:
            is_done = dispatch.evaluate(evaluation, last_step)
            self._check_size()
            if not is_done:
                return None
            if evaluation.advances < MIN_ADVANCES:
                raise Declined("it walks no frozen data")
            _OutermostFirst(self.graph.unrolled_loops).sort()
        while evaluation.steps < last_step:
            if not self._index_more():
                return self._finish()
        return None

    def _check_size(self):
        # type: () -> None
        steps, nodes = self.evaluation.steps, len(self.graph.nodes)
        if steps > FREE_STEPS + STEPS_PER_PAIR * self.knowledge.data_size:
            raise Declined("it would be much larger than its data")
        if nodes > self.max_nodes:
            raise Declined(TOO_MUCH_MEMORY)
        if nodes > SOON_TRACED and not self.has_judged_size:
            self.has_judged_size = True
            if policy.has_jit and policy.enabled and self._folds_little() and (
                    not self._promises_index()):
                raise Declined("too little of it folds, for its size")

    def _folds_little(self):
        # type: () -> bool
        instructions = 0
        for node in self.graph.nodes:
            instructions += int(node.opcode() not in (LABEL, op.EXIT, op.LOOP))
        return self.evaluation.steps < STEPS_PER_INSTRUCTION * instructions

    def _promises_index(self):
        # type: () -> bool
        """By the first iterations of the longest loop."""
        longest = None  # type: UnrolledLoop
        for loop in self.graph.unrolled_loops:
            if longest is None or len(loop.labels) > len(longest.labels):
                longest = loop
        if not self.may_index or longest is None:
            return False
        rules = Rules(self.graph, longest)
        while not rules.is_complete() and len(rules.rules) < SAMPLED_RULES:
            rules.add_next()
        return index.build(rules, self.knowledge.validity) is not None

    def _index_more(self):
        # type: () -> bool
        """False when all loops are done. Outer ones go first, before any SEEK is in their way."""
        loops = self.graph.unrolled_loops
        if self.rules is None:
            if self.examined_loops == len(loops) or not self.may_index:
                return False
            self.rules = Rules(self.graph, loops[self.examined_loops])
            self.examined_loops += 1
        if not self.rules.is_complete():
            self.evaluation.steps += STEPS_PER_NODE * self.rules.add_next()
            return True
        built = index.build(self.rules, self.knowledge.validity)
        if built is not None:
            index.install(built, self.rules)
            self.indexed_rules += len(self.rules.rules)
        self.rules = None
        return True

    def _finish(self):
        # type: () -> Residual
        evaluation = self.evaluation
        indexes = [each for each in self.graph.indexes
                   if isinstance(each, index.RuleIndex)]  # type: List[index.RuleIndex]
        return Residual(
            assembly.assemble(self.graph, self.entry.register_count, self.knowledge.validity),
            self.entry.inputs[:], evaluation.longest_steps, evaluation.longest_length, indexes)


def is_promising(scope, pc, observations, least_saving):
    # type: (Scope, int, Observations, int) -> bool
    """Tries one piece, and keeps nothing of it."""
    validity, start = Validity(), reports.begin_compiling()
    try:
        residual = Job(scope, pc, observations, validity, None, True).work()
    except (Declined, MemoryError):
        return False
    finally:
        validity.revoke()
        reports.end_compiling(start)
    return residual is None or residual.saves(least_saving)
