"""Lays the nodes of a graph out as code, in which only LOOP jumps backwards."""
from typing import Iterator, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.compiler.jumps import with_target
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.watching import Validity
from interpreter.vm.code import Code
from interpreter.vm.residuals.states import FrameState, Index, Origins, StepCounter
from jit.specialize.graph import LABEL, UNPLACED, Graph, Node
from jit.specialize.tasks import task

# In place of a pc, while the order is being found.
UNDER_WAY, ORDERED = -2, -3
BATCH = 256  # nodes


class Assembler(object):
    def __init__(self, graph, input_count, validity):
        # type: (Graph, int, Validity) -> None
        self.graph = graph
        self.input_count = input_count
        self.validity = validity
        self.w_function = None  # type: W_LuaFunction
        self.order = []  # type: List[Node]
        self.instructions = []  # type: List[int]
        self.states = []  # type: List[FrameState]
        self.targets = []  # type: List[Node]
        self.weights = []  # type: List[int]
        self.lines = []  # type: List[int]

    @task
    def place_nodes(self):
        # type: () -> Iterator[int]
        order = []  # type: List[Node]
        while self.order:
            node = self.order.pop()
            if node.opcode() == op.LOOP and not node.next.is_loop_head:
                node.instruction = LABEL
                _resolved(node).weight += node.weight
            if node.instruction != LABEL or node.is_loop_head:
                order.append(node)
            if len(self.order) % BATCH == BATCH - 1:
                yield BATCH // 4
        for index in range(len(order)):
            self._place(order[index], order[index + 1] if index + 1 < len(order) else None)
            if index % BATCH == BATCH - 1:
                yield BATCH // 2
        for pc in range(len(self.instructions)):
            if self.targets[pc] is not None:
                self.instructions[pc] = with_target(self.instructions[pc], self.targets[pc].pc)
        yield len(self.instructions) // 8

    @task
    def find_order(self):
        # type: () -> Iterator[int]
        """Postorder. It marks the heads of loops."""
        stack = [self.graph.nodes[0]]
        stack[0].pc = UNDER_WAY
        while stack:
            node = stack[-1]
            successor = node.target
            if successor is None or successor.pc != UNPLACED:
                successor = node.next
            if successor is not None and successor.pc == UNPLACED:
                successor.pc = UNDER_WAY
                stack.append(successor)
                continue
            if successor is not None and successor.pc == UNDER_WAY:
                assert node.opcode() == op.LOOP
                successor.is_loop_head = True
            node.pc = ORDERED
            self.order.append(stack.pop())
            if len(self.order) % BATCH == 0:
                yield BATCH // 2

    def _append(self, instruction, state, target, weight):
        # type: (int, FrameState, Node, int) -> None
        self.instructions.append(instruction)
        self.states.append(state)
        self.targets.append(target)
        self.weights.append(weight)
        self.lines.append(
            self.lines[-1] if state is None else state.point.code.prototype.lines[state.point.pc])

    def _place(self, node, following):
        # type: (Node, Node) -> None
        node.pc = len(self.instructions)
        instruction, opcode = node.instruction, node.opcode()
        successor, target = _resolved(node.next), _resolved(node.target)
        if opcode == LABEL:
            self._append(op.encode(op.WHILE, 0, 0, 0, 0), None, None, node.weight)
        elif opcode == op.LOOP:
            if successor.pc >= 0:
                self._append(op.encode(op.LOOP, self.graph.register_count, 0, successor.pc + 1, 0),
                             node.state, None, node.weight)
                return
        else:
            if data_flow.is_test(opcode) and target is following and successor is not following:
                instruction, successor, target = instruction ^ op.FLAG_C, target, successor
            self._append(instruction, node.state, target, node.weight)
        # The way that an instruction has taken must show in the next pc.
        if successor is not None and (successor is not following or successor is target):
            self._append(op.encode(op.JUMP, 0, 0, 0, 0), None, successor, 0)

    @task
    def make_function(self):
        # type: () -> Iterator[int]
        graph, count = self.graph, len(self.instructions)
        indexes = []  # type: List[Index]
        for index in graph.indexes:
            index.pcs = [_resolved(target).pc for target in index.targets]
            index.targets = None
            indexes.append(index)
        yield count // 4
        original = graph.code.prototype
        prototype = Prototype(
            original.source, self.instructions[:], self.lines[:], graph.pool.values[:], [],
            graph.upvalues[:], graph.variables[:], self.input_count, graph.register_count, False,
            False, False, original.first_line, original.last_line, original.extent)
        origins = Origins(self.states[:], indexes[:], StepCounter(self.weights))
        yield count // 4
        self.w_function = _function(
            graph.code, prototype, origins, self.validity, graph.children, graph.cells[:])
        yield count // 4


def _resolved(node):
    # type: (Node) -> Node
    while node is not None and node.instruction == LABEL and not node.is_loop_head:
        node = node.next
    return node


def _function(model, prototype, origins, validity, children, cells):
    # type: (Code, Prototype, Origins, Validity, List[Code], List[W_Cell]) -> W_LuaFunction
    code = Code(model.runtime, prototype, origins, validity, children)
    code.sandbox = model.sandbox
    return W_LuaFunction(code, cells, model.runtime.main_thread.w_globals)


def without_indexes(w_function):
    # type: (W_LuaFunction) -> W_LuaFunction
    """A copy in which each SEEK just goes on."""
    code, old = w_function.code, w_function.code.prototype
    instructions = old.instructions[:]
    for pc in range(len(instructions)):
        if op.opcode_of(instructions[pc]) == op.SEEK:
            instructions[pc] = op.encode(op.JUMP, 0, 0, pc + 1, 0)
    prototype = Prototype(
        old.source, instructions, old.lines, old.constants, [], old.upvalues, old.variables,
        old.parameter_count, old.register_count, False, False, False, old.first_line, old.last_line,
        old.extent)
    return _function(code, prototype, Origins(code.origins.states, [], code.origins.counter),
                     code.validity, [child for child in code.children], w_function.cells)
