"""A loop is unrolled for as long as its iterations lead on through frozen data.

A `for` whose controls are constants is *counted*: its paths merge after each iteration. Any other
loop has a head for each value of its *cursors*, the frozen tables and keys by which it advances,
and a path that comes to a head a second time jumps back. With no cursors, that is an ordinary loop.
"""
from typing import Any, List

from rpython.rlib.objectmodel import r_dict

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.values import W_Root
from interpreter.vm.frame import WANTS_ALL, Frame
from interpreter.vm.residuals.values import W_Dynamic
from jit.parameters import policy
from jit.specialize import merging
from jit.specialize.graph import LABEL, MIN_RULES, Declined, Node, UnrolledLoop
from jit.specialize.paths import Path
from jit.specialize.scopes import Loop
from jit.specialize.values import (
    W_KnownClosure, are_same, hash_of_all, is_constant, is_frozen, may_be_cursor_key)
from jit.specialize.walks import Walk

CONTROLS = 3
# So many iterations in a row are unrolled although they fold no item.
MAX_IDLE = 4
MAX_TRACKED = 16
NOT_UNROLLED = "the loop does not advance through frozen data"


class _Head(object):
    def __init__(self, slots, label):
        # type: (List[W_Root], Node) -> None
        self.slots = slots
        self.label = label


class LoopWalk(Walk):
    def __init__(self, path, loop):
        # type: (Path, Loop) -> None
        Walk.__init__(self, path.walk.evaluation)
        self.outer = path.walk
        self.loop = loop
        self.opening = path.instruction()
        self.is_outermost = loop is path.activation.scope.loop
        self.entry_slots = path.slots[:]
        self.is_counted = False
        self.unrolled = None  # type: UnrolledLoop  # while it may get an index
        self.scratch = None  # type: Frame
        self.heads = None  # type: Any  # by the values of the cursors
        self.returning = []  # type: List[Path]
        self.unvisited = []  # type: List[Path]
        self.idle = 0
        self.folds = self.knowledge.folds
        self.key_registers = []  # type: List[int]
        # The keys that this iteration has computed from a register that may be a cursor.
        self.tracked = []  # type: List[W_Root]
        self.tracked_registers = []  # type: List[int]
        path.walk = self

    def contains(self, pc):
        # type: (int) -> bool
        return self.loop.contains(pc)

    def leave(self, path):
        # type: (Path) -> None
        self.outer.arrive(path)

    def of_function(self):
        # type: () -> Walk
        return self.outer.of_function()

    def repeat(self, path):
        # type: (Path) -> None
        if op.c_of(path.instruction()) != self.loop.opening + 1:
            self.outer.repeat(path)
        else:
            self.start_iteration(path)

    def start_iteration(self, path):
        # type: (Path) -> None
        path.walk, path.pc = self, self.loop.opening + 1
        self.returning.append(path)

    def cursors(self):
        # type: () -> List[int]
        return self.key_registers if self.key_registers else self.outer.cursors()

    def track(self, w_number, register):
        # type: (W_Root, int) -> None
        if len(self.tracked) < MAX_TRACKED:
            self.tracked.append(w_number)
            self.tracked_registers.append(register)

    def note_derived(self, w_result, w_operand):
        # type: (W_Root, W_Root) -> None
        for i in range(len(self.tracked)):
            if self.tracked[i] is w_operand:
                self.track(w_result, self.tracked_registers[i])

    def note_key(self, w_key):
        # type: (W_Root) -> None
        for i in range(len(self.tracked)):
            if self.tracked[i] is w_key:
                self.idle = 0
                if not self.is_counted and self.tracked_registers[i] not in self.key_registers:
                    self.key_registers.append(self.tracked_registers[i])

    def next_start(self):
        # type: () -> Path
        for path in self.returning:
            self._go_to_head(path)
        if not self.unvisited:
            return None
        path = self.unvisited.pop()
        path.graph.enter(path.tail)
        if len(self.heads) == 1:
            self.unrolled = UnrolledLoop(len(self.evaluation.walks), 0)
        for other in self.returning:
            if other.tail is not path.tail or self.unvisited:
                self.unrolled = None  # its iterations do not follow each other in one row
        self.returning = []
        self._add_iteration(path)
        self.begin_iteration()
        for register in path.point().read:
            if self.loop.writes[register] and may_be_cursor_key(path.slots[register]):
                self.track(path.slots[register], register)
        return path

    def begin_iteration(self):
        # type: () -> None
        self.idle += 1
        self.tracked, self.tracked_registers = [], []

    def _is_cursor(self, path, register):
        # type: (Path, int) -> bool
        w_value, opcode = path.slots[register], op.opcode_of(self.opening)
        if opcode != op.WHILE:
            # An iterator in Lua has been inlined, and has given constants.
            first = op.a_of(self.opening)
            is_known = is_constant(w_value) or (
                register == first and isinstance(w_value, W_KnownClosure))
            return opcode == op.EACHPREP and register >= first and is_known and (
                register < first + 2 or self.idle <= MAX_IDLE)
        if register not in path.point().read:
            return False
        if may_be_cursor_key(w_value):
            if len(self.heads) == 0:
                return path.activation.scope.outline.may_index_frozen(self.loop) or (
                    self._advances_by_table(path))
            return register in self.key_registers and self.idle <= MAX_IDLE
        if w_value is None:
            return is_frozen(self.entry_slots[register]) or register in self.key_registers
        return is_frozen(w_value)

    def _advances_by_table(self, path):
        # type: (Path) -> bool
        for register in path.point().read:
            if self.loop.writes[register] and is_frozen(path.slots[register]):
                return True
        return False

    def _go_to_head(self, path):
        # type: (Path) -> None
        if self.heads is None:
            self.heads = r_dict(are_same, hash_of_all)
        varying, signature, has_cursor = [], [], False  # type: List[int], List[W_Root], bool
        for register in path.point().registers:
            if not self.loop.writes[register]:
                path.slots[register] = self.entry_slots[register]  # without what tests have shown
            elif self._is_cursor(path, register):
                signature.append(path.slots[register])
                has_cursor = True
            else:
                signature.append(UNKNOWN)
                varying.append(register)
        if not has_cursor and self.is_outermost and len(self.heads) == 0:
            raise Declined(NOT_UNROLLED)
        head = self.heads.get(signature, None)
        slots = merging.generalized(path, varying) if head is None else head.slots
        if head is None and op.opcode_of(self.opening) == op.FORPREP:
            _keep_numbers(slots, op.a_of(self.opening))
        merging.conform(path, slots)
        path.slots = slots[:]
        path.emit(op.LOOP, 0, 0, 0, 0, path.state(), True)
        if head is not None:
            path.link(head.label)
            return
        if has_cursor and len(self.heads) > 0:
            self._note_advance(path)
        self.heads[signature] = _Head(slots, Node(LABEL, None, True))
        path.link(self.heads[signature].label)
        self.unvisited.append(path)

    def _note_advance(self, path):
        # type: (Path) -> None
        self.evaluation.advances += 1
        if not self.is_outermost:
            self.evaluation.coverage.note_passed(path.activation.code, self.loop.opening)

    def count(self, path, trips):
        # type: (Path, int) -> None
        if trips > policy.unroll_budget:
            raise Declined("it walks more items than unroll_budget allows")
        self.is_counted = True
        if trips >= MIN_RULES:
            self.unrolled = UnrolledLoop(len(self.evaluation.walks), trips)
        self.scratch = Frame(None, path.activation.code, WANTS_ALL, 0)
        self.mark_iteration(path)

    def mark_iteration(self, path):
        # type: (Path) -> None
        if self.unrolled is not None:
            path.label()
            self._add_iteration(path)

    def _add_iteration(self, path):
        # type: (Path) -> None
        unrolled = self.unrolled
        if unrolled is not None:
            unrolled.labels.append(path.tail)
            unrolled.states.append(path.state())
            if len(unrolled.labels) == MIN_RULES + 1:
                path.graph.unrolled_loops.append(unrolled)

    def copy_controls(self, path):
        # type: (Path) -> Frame
        first = op.a_of(self.opening)
        for register in range(first, first + CONTROLS):
            self.scratch.set(register, path.slots[register])
        return self.scratch

    def take_step(self, path, goes_on):
        # type: (Path, bool) -> None
        """The interpreter has run the loop's instruction on the scratch frame."""
        if not goes_on:
            path.pc = self.loop.end + 1
            return
        first = op.a_of(self.opening)
        for register in range(first, first + CONTROLS + variable_count(self.opening)):
            path.slots[register] = self.scratch.get(register)
        if self.idle == 0:
            self._note_advance(path)
        self.begin_iteration()
        self.track(path.slots[first + CONTROLS], first)
        path.pc = self.loop.opening + 1


def variable_count(instruction):
    # type: (int) -> int
    is_numeric = op.opcode_of(instruction) in (op.FORPREP, op.FORLOOP)
    return 1 if is_numeric else op.b_of(instruction)


def _keep_numbers(slots, first):
    # type: (List[W_Root], int) -> None
    for register in range(first, first + CONTROLS + 1):
        w_value = slots[register]
        assert isinstance(w_value, W_Dynamic)
        slots[register] = W_Dynamic(w_value.register, kinds.NUMBER)
