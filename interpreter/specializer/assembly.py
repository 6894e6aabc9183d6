"""Lays the nodes of a graph out as code, in which only LOOP jumps backwards."""
from typing import List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.compiler.jumps import with_target
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.watching import Validity
from interpreter.specializer.graph import LABEL, UNPLACED, Graph, Node
from interpreter.vm.code import Code
from interpreter.vm.residuals.states import FrameState, Index, Origins

# In place of a pc, while the order is being found.
UNDER_WAY, ORDERED = -2, -3


def _ordered(entry):
    # type: (Node) -> List[Node]
    """In reverse postorder. It marks the heads of loops."""
    order, stack = [], [entry]  # type: List[Node], List[Node]
    entry.pc = UNDER_WAY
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
        order.append(stack.pop())
    order.reverse()
    return order


class _Assembler(object):
    def __init__(self, graph):
        # type: (Graph) -> None
        self.graph = graph
        self.instructions = []  # type: List[int]
        self.states = []  # type: List[FrameState]
        self.targets = []  # type: List[Node]

    def append(self, instruction, state, target):
        # type: (int, FrameState, Node) -> None
        self.instructions.append(instruction)
        self.states.append(state)
        self.targets.append(target)

    def place_all(self, order):
        # type: (List[Node]) -> None
        for node in order:
            if node.opcode() == op.LOOP and not node.next.is_loop_head:
                node.instruction = LABEL
        order = [node for node in order if node.instruction != LABEL or node.is_loop_head]
        for index in range(len(order)):
            self._place(order[index], order[index + 1] if index + 1 < len(order) else None)
        for pc in range(len(self.instructions)):
            if self.targets[pc] is not None:
                self.instructions[pc] = with_target(self.instructions[pc], self.targets[pc].pc)

    def _place(self, node, following):
        # type: (Node, Node) -> None
        node.pc = len(self.instructions)
        instruction, opcode = node.instruction, node.opcode()
        successor, target = _resolved(node.next), _resolved(node.target)
        if opcode == LABEL:
            self.append(op.encode(op.WHILE, 0, 0, 0, 0), None, None)
        elif opcode == op.LOOP:
            if successor.pc >= 0:
                self.append(op.encode(op.LOOP, self.graph.register_count, 0, successor.pc + 1, 0),
                            node.state, None)
                return
        else:
            if data_flow.is_test(opcode) and target is following and successor is not following:
                instruction, successor, target = instruction ^ op.FLAG_C, target, successor
            self.append(instruction, node.state, target)
        # The way that an instruction has taken must show in the next pc.
        if successor is not None and (successor is not following or successor is target):
            self.append(op.encode(op.JUMP, 0, 0, 0, 0), None, successor)

    def lines(self):
        # type: () -> List[int]
        lines, line = [], 0  # type: List[int], int
        for state in self.states:
            if state is not None:
                line = state.point.code.prototype.lines[state.point.pc]
            lines.append(line)
        return lines


def _resolved(node):
    # type: (Node) -> Node
    while node is not None and node.instruction == LABEL and not node.is_loop_head:
        node = node.next
    return node


def assemble(graph, input_count, validity):
    # type: (Graph, int, Validity) -> W_LuaFunction
    assembler = _Assembler(graph)
    assembler.place_all(_ordered(graph.nodes[0]))
    indexes = []  # type: List[Index]
    for index in graph.indexes:
        index.pcs = [_resolved(target).pc for target in index.targets]
        index.targets = None
        indexes.append(index)
    original = graph.code.prototype
    prototype = Prototype(
        original.source, assembler.instructions[:], assembler.lines()[:], graph.pool.values[:], [],
        graph.upvalues[:], graph.variables[:], input_count, graph.register_count, False, False,
        False, original.first_line, original.last_line, original.extent)
    code = Code(graph.code.runtime, prototype, Origins(assembler.states[:], indexes[:]), validity,
                graph.children)
    code.sandbox = graph.code.sandbox
    return W_LuaFunction(code, graph.cells[:], graph.code.runtime.main_thread.w_globals)
