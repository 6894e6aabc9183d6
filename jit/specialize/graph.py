"""A residual as it grows: instructions that are linked, but have no positions yet."""
from typing import TYPE_CHECKING, Dict, List

from interpreter.bytecode import opcodes as op
from interpreter.bytecode.prototype import Upvalue, Variable
from interpreter.compiler.constants import ConstantPool
from interpreter.objects import kinds
from interpreter.objects.cells import W_Cell
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.vm.code import Code
from interpreter.vm.residuals.states import FrameState, Index

if TYPE_CHECKING:
    from jit.specialize.indexing.symbols import Facts

LABEL = -1  # in place of an instruction
UNPLACED = -1
MIN_RULES = 12  # for an index
MAX_REGISTERS = op.MAX_A


class Declined(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


class Node(object):
    """`target` is where a jump goes. A quiet node runs no Lua code, and changes no old object."""

    def __init__(self, instruction, state, is_quiet):
        # type: (int, FrameState, bool) -> None
        self.instruction = instruction
        self.state = state
        self.is_quiet = is_quiet
        self.is_loop_head = False
        self.weight = 0  # the original instructions that it stands for
        self.number = 0  # its place in the graph's list, in which only a LOOP leads back
        self.next = None  # type: Node
        self.target = None  # type: Node
        self.pc = UNPLACED
        self.facts = None  # type: Facts

    def opcode(self):
        # type: () -> int
        return LABEL if self.instruction == LABEL else op.opcode_of(self.instruction)


class UnrolledLoop(object):
    """A label before each iteration, and one after the last."""

    def __init__(self, depth, trips):
        # type: (int, int) -> None
        self.depth = depth  # that of its walk
        self.trips = trips  # in all, or 0 if only the walk will tell
        self.labels = []  # type: List[Node]
        self.states = []  # type: List[FrameState]


class PlacedIndex(Index):
    """Assembly turns the nodes to which it can lead into their pcs."""
    _attrs_ = ["targets", "pcs"]
    targets = None  # type: List[Node]
    pcs = None  # type: List[int]


class Graph(object):
    def __init__(self, code):
        # type: (Code) -> None
        self.code = code  # of the outermost function
        self.nodes = []  # type: List[Node]
        self.unrolled_loops = []  # type: List[UnrolledLoop]
        self.indexes = []  # type: List[PlacedIndex]
        self.register_count = 1
        self.memory_registers = {}  # type: Dict[int, int]
        self.pool = ConstantPool()
        self.objects = {}  # type: Dict[W_Root, int]
        self.cells = []  # type: List[W_Cell]
        self.upvalues = []  # type: List[Upvalue]
        self.variables = []  # type: List[Variable]
        self.children = []  # type: List[Code]
        self.marks = [0] * (MAX_REGISTERS + 1)
        self.mark = 0
        # The FFI's arrival discards every residual.
        self.any_kind = kinds.ANY if code.runtime.has_cdata else kinds.ANY & ~kinds.CDATA

    def add(self, instruction, state, is_quiet):
        # type: (int, FrameState, bool) -> Node
        return self.enter(Node(instruction, state, is_quiet))

    def enter(self, node):
        # type: (Node) -> Node
        node.number = len(self.nodes)
        self.nodes.append(node)
        return node

    def use_registers(self, stop):
        # type: (int) -> None
        if stop > MAX_REGISTERS:
            raise Declined("it needs too many registers")
        self.register_count = max(self.register_count, stop)

    def memory_register(self, depth):
        # type: (int) -> int
        """For an index, once all other registers are known. Only nested loops need several."""
        if depth not in self.memory_registers:
            self.memory_registers[depth] = self.register_count
            self.use_registers(self.register_count + 1)
        return self.memory_registers[depth]

    def constant(self, w_value):
        # type: (W_Root) -> int
        if isinstance(w_value, W_String):
            return self.pool.string(w_value.text())
        if isinstance(w_value, W_Number):
            return self.pool.number(w_value.as_float())
        if w_value is None or isinstance(w_value, W_Boolean):
            return self.pool.keyword(w_value)
        if w_value not in self.objects:
            self.objects[w_value] = self.pool.append(w_value)
        return self.objects[w_value]

    def upvalue(self, w_cell, variable):
        # type: (W_Cell, Variable) -> int
        """A constant cell becomes one of the residual's own closure."""
        for index in range(len(self.cells)):
            if self.cells[index] is w_cell and self.upvalues[index].variable is variable:
                return index
        self.cells.append(w_cell)
        self.upvalues.append(Upvalue(variable, False, 0))
        return len(self.cells) - 1

    def variable(self, variable):
        # type: (Variable) -> int
        if variable not in self.variables:
            self.variables.append(variable)
        return self.variables.index(variable)

    def child(self, code):
        # type: (Code) -> int
        if code not in self.children:
            self.children.append(code)
        return self.children.index(code)
