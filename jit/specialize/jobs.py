"""The making of one residual, in pieces, so that no run of the program waits long for it."""
from typing import Any, Iterator, List

from rpython.rlib.listsort import make_timsort_class

from interpreter.bytecode import opcodes as op
from interpreter.memory import heap, quota
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.values import W_Root
from interpreter.objects.watching import Validity
from jit import budget, code_memory
from jit.parameters import policy
from jit.profile import warmup
from jit.specialize import reports
from jit.specialize.assembly import Assembler
from jit.specialize.entries import Entry, Observations
from jit.specialize.evaluation import dispatch, inlining
from jit.specialize.graph import LABEL, Declined, Graph, UnrolledLoop
from jit.specialize.indexing import building
from jit.specialize.indexing.index import RuleIndex
from jit.specialize.indexing.rules import Rules
from jit.specialize.knowledge import Knowledge
from jit.specialize.paths import Activation, Path
from jit.specialize.residuals import Residual
from jit.specialize.schedules import Schedule
from jit.specialize.scopes import Scope
from jit.specialize.tasks import DONE, Task, task
from jit.specialize.values import W_KnownClosure
from jit.specialize.walks import Evaluation, Walk

# Work is measured in steps of evaluation. A piece takes the longest pause, or else about as long as
# a few runs of the original code, in which an instruction is much faster than a step.
STEPS_PER_MICROSECOND = 4
INSTRUCTIONS_PER_STEP = 16
RUNS_AHEAD = 3  # a run earns pieces for so many while compiling is beyond its share
STEPS_PER_COLLECTION = 5000  # a brief step of the collector
BATCH = 256
STEPS_PER_NODE = 4  # of indexing
# The steps that any residual may take, and those for each pair of its frozen data.
FREE_STEPS = 20000
STEPS_PER_PAIR = 100
# Under a limit on the memory of the process, it takes at most this share of what is left.
ROOM_SHARE = 4
BYTES_PER_NODE = 600
MIN_ADVANCES = 2
# Code with more nodes is interpreted for long, where it must beat the trace of the original loop.
SOON_TRACED = 6000
STEPS_PER_INSTRUCTION = 4
# Nor may such code be more than so many times as large as its longest run, as a search tree is.
MAX_BREADTH = 40
# Code that only an index could justify stops at so many nodes, until such a *sample* has paid.
SAMPLE_NODES = 12000
WHOLE_PER_SAMPLE = 4  # at least, or it goes on
PROBED_RULES = 256
TOO_MUCH_MEMORY = "it would take too much memory"
TOO_LITTLE_FOLDS = "too little of it folds, for its size"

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

    def __init__(self, scope, pc, observations, validity, calls_left, may_sample):
        # type: (Scope, int, Observations, Validity, List[List[W_Root]], bool) -> None
        code = scope.code
        limit, room = quota.limit_of_process(), code_memory.cap()
        if limit != quota.NONE:
            room = min(room, max(limit - heap.old_bytes(), 0) // ROOM_SHARE)
        self.max_bytes = room // 4 * 3  # so that it evicts no code before it is declined
        self.knowledge = Knowledge(code, validity)
        self.graph = Graph(code)
        self.evaluation = Evaluation(self.knowledge, calls_left)
        self.entry = Entry(observations, scope.point(pc), self.graph.any_kind)
        self.residual = None  # type: Residual
        self.may_sample = may_sample
        self.has_judged_size = self.needs_index = False
        self.bytes_taken = self.pieces = self.earned = self.indexed_rules = 0
        w_function = self.entry.w_function
        if w_function is None or not self.knowledge.relies_on_closures(code):
            raise Declined("its environment changes")
        if isinstance(w_function, W_KnownClosure):
            w_function.code = code
        self.graph.use_registers(self.entry.register_count)
        self._begin(scope, pc, w_function)
        self.tasks = self._tasks()  # type: Any
        self.task = self._evaluate()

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

    def _earned_by_run(self):
        # type: () -> int
        return self.evaluation.longest_steps // INSTRUCTIONS_PER_STEP

    def has_earned_piece(self):
        # type: () -> bool
        """Counts a run. Nothing has to be earned while compiling is within its share."""
        self.earned += 1 + RUNS_AHEAD * self._earned_by_run()
        return warmup.patience() == 1 or self.earned >= policy.max_pause * STEPS_PER_MICROSECOND

    def work(self):
        # type: () -> Residual
        """One piece. None unless that was the last."""
        left = budget.NEVER if policy.max_pause == 0 else max(
            policy.max_pause * STEPS_PER_MICROSECOND, self._earned_by_run())
        self.earned = 0
        heap.keep_steps_brief(policy.max_pause != 0)
        try:
            # The collector goes first, or it would need long steps to keep up.
            while left > 0 and self.pieces > 0 and heap.advance_cycle():
                left -= STEPS_PER_COLLECTION
            old_bytes, nodes = heap.old_bytes(), len(self.graph.nodes)
            self._work(left)
            if self.residual is None:
                heap.empty_nursery()  # or one collection would have to copy many pieces
                self.bytes_taken += max(heap.old_bytes() - old_bytes,
                                        BYTES_PER_NODE * (len(self.graph.nodes) - nodes))
        finally:
            heap.keep_steps_brief(False)
        return self.residual

    def _work(self, left):
        # type: (int) -> None
        self.pieces += 1
        while left > 0:
            steps = self.task.advance()
            if steps != DONE:
                left -= steps
                continue
            try:
                self.task = self.tasks.next()
            except StopIteration:
                break

    def _tasks(self):
        # type: () -> Iterator[Task]
        """After evaluation. Outer loops go first, before any SEEK is in their way."""
        _OutermostFirst(self.graph.unrolled_loops).sort()
        for loop in self.graph.unrolled_loops:
            rules = Rules(self.graph, loop)
            yield _read(rules)
            builder = building.Builder(rules)
            yield builder.collect()
            if builder.is_worthwhile():
                yield builder.add_filters()
                building.install(builder.index, rules)
                self.indexed_rules += len(rules.rules)
        assembler = Assembler(self.graph, self.entry.register_count, self.knowledge.validity)
        yield assembler.find_order()
        yield assembler.place_nodes()
        yield assembler.make_function()
        self._finish(assembler.w_function)

    @task
    def _evaluate(self):
        # type: () -> Iterator[int]
        evaluation = self.evaluation
        while evaluation.walks:
            start = evaluation.steps
            dispatch.evaluate(evaluation, start + min(BATCH, 1 + policy.max_pause))
            self._check_size()
            yield evaluation.steps - start
        if evaluation.advances < MIN_ADVANCES:
            raise Declined("it walks no frozen data")

    def _check_size(self):
        # type: () -> None
        steps, nodes = self.evaluation.steps, len(self.graph.nodes)
        if steps > FREE_STEPS + STEPS_PER_PAIR * self.knowledge.data_size:
            raise Declined("it would be much larger than its data")
        if max(self.bytes_taken, BYTES_PER_NODE * nodes) > self.max_bytes:
            raise Declined(TOO_MUCH_MEMORY)
        if nodes > SOON_TRACED and steps > MAX_BREADTH * self.evaluation.longest_steps:
            raise Declined("each run would use too little of it")
        if nodes > SOON_TRACED and not self.has_judged_size:
            self.has_judged_size = True
            self.needs_index = policy.is_tracing() and self._folds_little()
            if self.needs_index and not self._promises_index():
                raise Declined(TOO_LITTLE_FOLDS)
        if nodes > SAMPLE_NODES and self.needs_index and self.may_sample:
            self.may_sample, loop = False, self._longest_loop()
            self.evaluation.is_cut_short = not 0 < loop.trips < WHOLE_PER_SAMPLE * len(loop.labels)

    def _folds_little(self):
        # type: () -> bool
        instructions = 0
        for node in self.graph.nodes:
            instructions += int(node.opcode() not in (LABEL, op.EXIT, op.LOOP))
        return self.evaluation.steps < STEPS_PER_INSTRUCTION * instructions

    def _longest_loop(self):
        # type: () -> UnrolledLoop
        longest = None  # type: UnrolledLoop
        for loop in self.graph.unrolled_loops:
            if longest is None or len(loop.labels) > len(longest.labels):
                longest = loop
        return longest

    def _promises_index(self):
        # type: () -> bool
        """By the first iterations of the longest loop."""
        longest = self._longest_loop()
        if longest is None:
            return False
        rules = Rules(self.graph, longest)
        while not rules.is_complete() and len(rules.rules) < PROBED_RULES:
            rules.add_next()
        builder = building.Builder(rules)
        builder.collect().complete()
        return builder.is_worthwhile()

    def _finish(self, w_function):
        # type: (W_LuaFunction) -> None
        schedule = Schedule(w_function.code, self.evaluation.is_cut_short)
        for index in self.graph.indexes:
            assert isinstance(index, RuleIndex)
            index.schedule = schedule
        self.residual = Residual(w_function, self.entry.inputs[:], self.evaluation.longest_steps,
                                 self.evaluation.longest_length, schedule)


@task
def _read(rules):
    # type: (Rules) -> Iterator[int]
    while not rules.is_complete():
        yield STEPS_PER_NODE * rules.add_next()


def is_promising(scope, pc, observations, least_saving):
    # type: (Scope, int, Observations, int) -> bool
    """Tries one piece, and keeps nothing of it."""
    validity, start = Validity(), reports.begin_compiling()
    try:
        residual = Job(scope, pc, observations, validity, None, False).work()
    except (Declined, MemoryError):
        return False
    finally:
        validity.revoke()
        reports.end_compiling(start)
    return residual is None or residual.saves(least_saving)
