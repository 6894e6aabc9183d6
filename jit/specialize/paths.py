"""A path through the original code, with what its registers hold, and the code that it emits.

A value stays in the register in which it was computed, for as long as anything refers to it. So a
MOVE, an argument or a result of an inlined call costs no instruction.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib.objectmodel import specialize

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects import kinds
from interpreter.objects.values import W_Root
from interpreter.vm.residuals.states import FrameState, InlinedCall
from interpreter.vm.residuals.values import W_Abstract, W_Dynamic, W_TypeOf, mark_all
from jit.specialize.graph import LABEL, Graph, Node
from jit.specialize.scopes import Scope, ScopedPoint
from jit.specialize.values import is_constant

if TYPE_CHECKING:
    from jit.specialize.walks import Walk

UNKNOWN_TOP = -1


class Activation(object):
    """One call of an original function. The registers below `floor` belong to its callers."""

    def __init__(self, scope, w_function, context, outer, call, floor):
        # type: (Scope, W_Root, List[W_Root], Activation, InlinedCall, int) -> None
        self.scope = scope
        self.code = scope.code
        self.w_function = w_function
        self.context = context  # the function and those of its arguments that lead into the data
        self.outer = outer
        self.depth = 0 if outer is None else outer.depth + 1  # type: int
        self.call = call
        self.floor = floor


class Path(object):
    def __init__(self, graph, activation, walk, pc, slots):
        # type: (Graph, Activation, Walk, int, List[W_Root]) -> None
        self.graph = graph
        self.activation = activation
        self.walk = walk
        self.pc = pc
        self.slots = slots  # by the registers of the original function
        self.tail = None  # type: Node
        self.is_at_target = False
        self.top = UNKNOWN_TOP  # the scratch registers of this instruction start here
        # On the longest way here: the original instructions, and those that are left of them.
        self.steps = 0
        self.length = 0
        self.folded = 0  # the steps since the last instruction

    def moved(self, activation, walk, pc, slots):
        # type: (Activation, Walk, int, List[W_Root]) -> Path
        """A path that goes on from the same node."""
        path = Path(self.graph, activation, walk, pc, slots)
        path.tail, path.is_at_target = self.tail, self.is_at_target
        path.steps, path.length, path.folded = self.steps, self.length, self.folded
        return path

    def fork(self):
        # type: () -> Path
        """The way on which the last instruction jumps."""
        path = self.moved(self.activation, self.walk, self.pc, self.slots[:])
        path.is_at_target = True
        return path

    def add_steps(self, count):
        # type: (int) -> None
        self.steps += count
        self.folded += count

    # The original instruction

    def instruction(self):
        # type: () -> int
        return self.activation.code.instructions[self.pc]

    def point(self):
        # type: () -> ScopedPoint
        return self.activation.scope.point(self.pc)

    def operand_b(self):
        # type: () -> W_Root
        return self._original_operand(op.b_of(self.instruction()), op.FLAG_B)

    def operand_c(self):
        # type: () -> W_Root
        return self._original_operand(op.c_of(self.instruction()), op.FLAG_C)

    def _original_operand(self, number, flag):
        # type: (int, int) -> W_Root
        is_literal = self.instruction() & flag
        return self.activation.code.constants[number] if is_literal else self.slots[number]

    def state(self):
        # type: () -> FrameState
        return self.state_at(self.point())

    def state_at(self, point):
        # type: (ScopedPoint) -> FrameState
        values = [None] * len(point.registers)  # type: List[W_Root]
        for i in range(len(values)):
            values[i] = self.slots[point.registers[i]]
        return FrameState(point, values, self.activation.call)

    def give(self, w_result):
        # type: (W_Root) -> None
        """Ends an instruction that has one result."""
        self.slots[op.a_of(self.instruction())] = w_result
        self.pc += 1

    def refine(self, w_value, allowed):
        # type: (W_Root, int) -> None
        """A test has shown that the value is of one of these kinds."""
        if isinstance(w_value, W_Dynamic) and w_value.kinds & ~allowed:
            w_refined = W_Dynamic(w_value.register, w_value.kinds & allowed)
            for register in self.point().registers:
                w_other = self.slots[register]
                if isinstance(w_other, W_Dynamic) and w_other.register == w_value.register and (
                        w_other.kinds & ~allowed):
                    self.slots[register] = w_refined

    # Emitting

    def link(self, node):
        # type: (Node) -> None
        if self.is_at_target:
            self.tail.target = node
        elif self.tail is not None:
            self.tail.next = node
        self.tail, self.is_at_target = node, False

    def label(self):
        # type: () -> Node
        self.link(self.graph.add(LABEL, None, True))
        return self.tail

    def emit(self, opcode, a, b, c, flags, state, is_quiet):
        # type: (int, int, int, int, int, FrameState, bool) -> None
        """A b or c below zero is the complement of a constant's number."""
        if b < 0:
            b, flags = ~b, flags | op.FLAG_B
        if c < 0:
            c, flags = ~c, flags | op.FLAG_C
        self.link(self.graph.add(op.encode(opcode, a, b, c, flags), state, is_quiet))
        self.tail.weight, self.folded = self.folded, 0
        self.length += 1

    def emit_plain(self, opcode, a, b, c, flags=0):
        # type: (int, int, int, int, int) -> None
        """An instruction that no program can observe, unless it runs out of memory."""
        assert not data_flow.may_run_code(opcode)
        allocates = opcode not in (op.MOVE, op.TYPE, op.SPREAD, op.PROTECT) and (
            not data_flow.is_test(opcode))
        self.emit(opcode, a, b, c, flags, self.state() if allocates else None, True)

    def move(self, register, w_value):
        # type: (int, W_Root) -> None
        if isinstance(w_value, W_TypeOf):
            self.emit_plain(op.TYPE, register, w_value.w_subject.register, 0)
        elif not isinstance(w_value, W_Dynamic):
            assert is_constant(w_value)
            self.emit_plain(op.MOVE, register, ~self.graph.constant(w_value), 0)
        elif w_value.register != register:
            self.emit_plain(op.MOVE, register, w_value.register, 0)

    def exit(self):
        # type: () -> None
        self.emit(op.EXIT, 0, 0, 0, 0, self.state_at(self._point_of_exit()), False)

    def _point_of_exit(self):
        # type: () -> ScopedPoint
        is_call = op.opcode_of(self.instruction()) == op.CALL
        return self.point() if is_call else self.activation.scope.narrow_point(self.pc)

    def side_exit(self):
        # type: () -> None
        self.emit(op.EXIT, 0, 0, 0, op.FLAG_B, self.state(), False)

    # Registers

    def begin_marking(self):
        # type: () -> None
        self.graph.mark += 1

    def mark(self, w_value):
        # type: (W_Root) -> None
        if isinstance(w_value, W_Abstract):
            w_value.mark_registers(self.graph.marks, self.graph.mark)

    @specialize.call_location()
    def mark_values(self, values):
        # type: (List[W_Root]) -> None
        mark_all(values, self.graph.marks, self.graph.mark)

    def mark_slots(self, point, but=-1):
        # type: (ScopedPoint, int) -> None
        for register in point.registers:
            if register != but:
                self.mark(self.slots[register])

    def is_free(self, register):
        # type: (int) -> bool
        return register >= self.activation.floor and self.graph.marks[register] != self.graph.mark

    def take_free(self, preferred=-1):
        # type: (int) -> int
        """A register that is not marked, and now is."""
        register = preferred
        if register < 0 or not self.is_free(register):
            register = self.activation.floor
            while not self.is_free(register):
                register += 1
        self.graph.use_registers(register + 1)
        self.graph.marks[register] = self.graph.mark
        return register

    def above_marks(self):
        # type: () -> int
        register = self.graph.register_count
        while register > self.activation.floor and self.is_free(register - 1):
            register -= 1
        return register

    def reserve(self, count):
        # type: (int) -> int
        """Scratch registers in a row, above all that are in use."""
        if self.top == UNKNOWN_TOP:
            self.protect([])
        self.top += count
        self.graph.use_registers(self.top)
        return self.top - count

    def protect(self, values):
        # type: (List[W_Root]) -> None
        """Puts the scratch registers above these values too, which no slot may hold."""
        self.begin_marking()
        self.mark_slots(self.point())
        self.mark_values(values)
        self.top = self.above_marks()

    def register_of(self, w_value):
        # type: (W_Root) -> int
        if isinstance(w_value, W_Dynamic):
            return w_value.register
        register = self.reserve(1)
        self.move(register, w_value)
        return register

    def operand(self, w_value):
        # type: (W_Root) -> int
        return ~self.graph.constant(w_value) if is_constant(w_value) else self.register_of(w_value)

    def window(self, values, size):
        # type: (List[W_Root], int) -> int
        """The first of `size` scratch registers, which start with copies of the values."""
        first = self.reserve(max(max(size, 1), len(values)))
        for i in range(len(values)):
            self.move(first + i, values[i])
        return first

    def destination(self):
        # type: () -> int
        """For an instruction with one result. It may be that of an operand which then dies."""
        a = op.a_of(self.instruction())
        self.begin_marking()
        self.mark_slots(self.activation.scope.point(self.pc + 1), a)
        w_old = self.slots[a]
        return self.take_free(w_old.register if isinstance(w_old, W_Dynamic) else -1)

    def unknown(self, register):
        # type: (int) -> W_Dynamic
        return W_Dynamic(register, self.graph.any_kind)

    def unknown_values(self, register):
        # type: (int) -> W_Dynamic
        return W_Dynamic(register, self.graph.any_kind | kinds.OPEN)
