"""The instructions that open and close loops."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.functions import W_Next, W_NextItem
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.instructions import iteration, loops
from interpreter.vm.residuals.values import W_Dynamic
from interpreter.vm.speculation.frozen import most_pairs
from jit.specialize.evaluation import inlining, lists, matches
from jit.specialize.evaluation.branches import split_by_kind
from jit.specialize.evaluation.unrolling import (
    CONTROLS, MAX_IDLE, NOT_UNROLLED, LoopWalk, variable_count)
from jit.specialize.graph import Declined
from jit.specialize.paths import Path
from jit.specialize.values import is_among, is_frozen
from jit.specialize.walks import branch_off


def _begin(path):
    # type: (Path) -> LoopWalk
    return LoopWalk(path, path.activation.scope.outline.loop(path.pc))


def _walk_of(path):
    # type: (Path) -> LoopWalk
    walk = path.walk
    assert isinstance(walk, LoopWalk)
    return walk


def open_while(path):
    # type: (Path) -> bool
    if path.pc not in path.activation.scope.outline.loop_ends:
        path.pc += 1
        return True
    _begin(path).start_iteration(path)
    return False


def open_numeric(path):
    # type: (Path) -> None
    walk, first = _begin(path), op.a_of(path.instruction())
    w_start, w_limit, w_step = path.slots[first], path.slots[first + 1], path.slots[first + 2]
    if isinstance(w_start, W_Int) and isinstance(w_limit, W_Int) and isinstance(w_step, W_Int) and (
            w_step.value != 0):
        trips = (w_limit.value - w_start.value) // w_step.value + 1
        if trips <= MAX_IDLE or path.activation.scope.outline.may_index_frozen(walk.loop):
            walk.count(path, trips)
            walk.idle = 1
            step = loops.open_numeric(walk.copy_controls(path), path.pc, path.instruction())
            walk.take_step(path, step == path.pc + 1)
            walk.arrive(path)
            return
    _copy_step(path, walk, op.FORPREP)


def close_numeric(path):
    # type: (Path) -> None
    walk = _walk_of(path)
    if walk.is_counted:
        walk.mark_iteration(path)
        if walk.idle <= MAX_IDLE + 1:
            walk.take_step(path, loops.advance(walk.copy_controls(path), path.instruction()))
            walk.arrive(path)
            return
        walk.is_counted, walk.unrolled = False, None
    _copy_step(path, walk, op.FORSTEP)


def open_generic(path):
    # type: (Path) -> None
    walk, first = _begin(path), op.a_of(path.instruction())
    w_iterator, w_table, w_control = path.slots[first], path.slots[first + 1], path.slots[first + 2]
    if isinstance(w_iterator, matches.W_Matches):
        walk.count(path, 0)
    elif isinstance(w_table, W_Table) and is_frozen(w_table):
        if isinstance(w_iterator, W_Next) and w_control is None:
            walk.count(path, most_pairs(w_table))
            path.slots[first], path.slots[first + 2] = iteration.TRAVERSING, W_Int(0)
        elif isinstance(w_iterator, W_NextItem) and isinstance(w_control, W_Int):
            walk.count(path, most_pairs(w_table))
    _step_generic(path, walk, op.EACHPREP)


def close_generic(path):
    # type: (Path) -> None
    walk = _walk_of(path)
    if walk.is_counted:
        walk.mark_iteration(path)
    _step_generic(path, walk, op.EACHSTEP)


def _step_generic(path, walk, opcode):
    # type: (Path, LoopWalk, int) -> None
    first = op.a_of(path.instruction())
    w_iterator, w_state, w_control = path.slots[first], path.slots[first + 1], path.slots[first + 2]
    if isinstance(w_iterator, matches.W_Matches):
        captures = lists.adjusted(
            path, matches.advance(path, w_iterator), op.b_of(path.instruction()))
        lists.store(path, first + CONTROLS - 1, [captures[0]] + captures)
        path.pc = walk.loop.end + 1 if captures[0] is None else walk.loop.opening + 1
        walk.arrive(path)
        return
    walk.evaluation.loads.note(path.point(), w_state, None, walk.is_counted)
    if walk.is_counted:
        assert isinstance(w_state, W_Table)
        walk.knowledge.note_fold(w_state)
        walk.idle = 0
        walk.take_step(path, iteration.advance(
            walk.copy_controls(path), path.activation.code, path.pc, path.instruction()))
        walk.arrive(path)
        return
    walk.folds = walk.knowledge.folds
    if not (is_frozen(w_state) or is_frozen(w_control)) or not inlining.inlines(
            path, w_iterator, [w_state, w_control], _after_iterator):
        _copy_step(path, walk, opcode)


class _AfterIterator(inlining.Continuation):
    def resume(self, path, values):
        # type: (Path, List[W_Root]) -> None
        walk, first = _walk_of(path), op.a_of(path.instruction())
        variables = lists.adjusted(path, values, op.b_of(path.instruction()))
        lists.store(path, first + CONTROLS, variables)
        w_control = path.slots[first + 2] = variables[0]
        if walk.knowledge.folds > walk.folds:
            walk.idle = 0
        if is_among(w_control, kinds.NIL):
            path.pc = walk.loop.end + 1
            walk.leave(path)
            return
        if not is_among(w_control, ~kinds.NIL):
            ending = split_by_kind(path, w_control, kinds.NIL)
            ending.pc = walk.loop.end + 1
            branch_off(ending)
        walk.start_iteration(path)


_after_iterator = _AfterIterator()


def _copy_step(path, walk, opcode):
    # type: (Path, LoopWalk, int) -> None
    if walk.is_outermost:
        raise Declined(NOT_UNROLLED)
    instruction = path.instruction()
    a, size = op.a_of(instruction), CONTROLS + variable_count(instruction)
    first = -1 if opcode == op.FORPREP or opcode == op.EACHPREP else _window_in_place(path, a, size)
    if first < 0:
        first = path.window([path.slots[a + i] for i in range(CONTROLS)], size)
    path.emit(opcode, first, op.b_of(instruction), 0, instruction & op.FLAG_B, path.state(),
              opcode == op.FORPREP or opcode == op.FORSTEP)
    ending = path.fork()
    ending.pc = walk.loop.end + 1
    walk.leave(ending)
    for i in range(size):
        path.slots[a + i] = path.unknown(first + i)
    walk.start_iteration(path)


def _window_in_place(path, a, size):
    # type: (Path, int, int) -> int
    """Where the controls stand in a row, with room for the variables after them, or -1."""
    w_first = path.slots[a]
    if not isinstance(w_first, W_Dynamic) or w_first.register + size > path.graph.register_count:
        return -1
    path.begin_marking()
    for register in path.point().registers:
        w_value = path.slots[register]
        if register < a:
            path.mark(w_value)
        elif not isinstance(w_value, W_Dynamic) or (
                w_value.register != w_first.register + register - a):
            return -1
    for register in range(w_first.register, w_first.register + size):
        if not path.is_free(register):
            return -1
    return w_first.register
