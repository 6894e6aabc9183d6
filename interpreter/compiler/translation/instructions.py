"""The neutral form of foreign bytecode. The foreign registers are called *slots*."""
from typing import List

from interpreter.bytecode.prototype import Extent, Source, Variable
from interpreter.compiler import syntax
from interpreter.compiler.errors import BadDump

NOTHING = 0
COPY = 1         # result = the operand, which may also be a global or an upvalue
INDEX = 2        # result = operands[0][operands[1]]
UNARY = 3        # by `opcode`
BINARY = 4       # by `opcode`; a concatenation has any number of operands
CLOSURE = 5      # of the child `number`. The operands are its upvalues: slots and upvalues
TABLE = 6        # from `template`
METHOD = 7       # results = operands[0][operands[1]], operands[0]
CALL = 8         # if it `is_open`, its one result stands for all
VARARG = 9       # likewise
STORE = 10       # operands[0], a global or an upvalue, = operands[1]
STORE_INDEX = 11  # operands[0][operands[1]] = operands[2]
STORE_LIST = 12  # the other operands are the items of operands[0] from the index `number` on
TEST = 13        # go to `target` if the test `opcode` has this `truth`
JUMP = 14
RETURN = 15
CLOSE = 16       # the slots from `number` on are no longer captured
OPEN_LOOP = 17   # a `for`, as `opcode` says, with its state from the slot `number` on
CLOSE_LOOP = 18  # its results are those of its OPEN_LOOP

NO_TARGET = -1
NO_SLOTS = []  # type: List[Slot]
NO_OPERANDS = []  # type: List[syntax.Expression]


def check(condition):
    # type: (bool) -> None
    if not condition:
        raise BadDump("bad code")


class Slot(syntax.LocalName):
    """One mention of a slot. The variable is known once the cells have been found."""

    def __init__(self, number, line):
        # type: (int, int) -> None
        self.number = number
        self.line = line
        self.variable = None


class Template(object):
    """What is known of a constructor before its first store."""

    def __init__(self, has_items, field_count):
        # type: (bool, int) -> None
        self.has_items = has_items
        self.field_count = field_count  # of those still to be stored, or somewhat more
        self.items = []  # type: List[syntax.Expression]
        self.fields = []  # type: List[syntax.Field]
        # Whether items wait in the slots above the table, as with luac.
        self.stores_batches = False
        self.batch_count = 0


class Local(object):
    """A variable that the debug information names, for start <= pc < end."""

    def __init__(self, name, start, end):
        # type: (str, int, int) -> None
        self.variable = Variable(name)
        self.start = start
        self.end = end
        self.slot = 0
        self.outer = None  # type: Local


class Instruction(object):
    """Its results are consecutive slots."""

    def __init__(self, kind, results, operands, line):
        # type: (int, List[Slot], List[syntax.Expression], int) -> None
        self.kind = kind
        self.results = results
        self.operands = operands
        self.line = line
        self.opcode = self.number = 0
        self.target = NO_TARGET
        self.truth = self.is_open = False
        self.template = None  # type: Template
        # From `control.py`.
        self.is_reached = False
        self.arrivals = 0  # of forward jumps
        self.is_loop_head = False
        self.loop = None  # type: Instruction  # the innermost `for` around it
        # From `slots.py`.
        self.scope = None  # type: Local
        self.floor = self.kept = self.top = 0
        self.declares = False

    def falls_through(self):
        # type: () -> bool
        return self.kind != JUMP and self.kind != RETURN

    def writes(self, number):
        # type: (int) -> bool
        return len(self.results) > 0 and 0 <= number - self.results[0].number < len(self.results)

    def erase(self):
        # type: () -> None
        self.kind, self.results, self.operands = NOTHING, NO_SLOTS, NO_OPERANDS
        self.target = NO_TARGET


class ForeignSource(Source):
    """A function's extent is in `data`. With the bytes to put around that, it is a chunk again."""

    def __init__(self, name, short_name, follows_luajit, data, prefix, suffix):
        # type: (str, str, bool, str, str, str) -> None
        Source.__init__(self, "", name, short_name, follows_luajit)
        self.data = data
        self.prefix = prefix
        self.suffix = suffix

    def chunk_of(self, extent):
        # type: (Extent) -> str
        start, end = extent.start, extent.end
        assert 0 <= start <= end
        return self.prefix + self.data[start:end] + self.suffix


class Function(object):
    """As it was read. `words` are its foreign instructions, and `lines` is empty if it is stripped.
    """

    def __init__(self, source, start):
        # type: (ForeignSource, int) -> None
        self.source = source
        self.extent = Extent(0, start, 0, False)
        self.first_line = self.last_line = self.parameter_count = 0
        self.is_vararg = self.has_arg = self.fills_arg = False
        self.words = []  # type: List[int]
        self.lines = []  # type: List[int]
        self.locals = []  # type: List[Local]
        self.upvalue_count = 0
        self.upvalue_names = []  # type: List[str]
        self.missing_name = ""
        self.children = []  # type: List[Function]
        self.has_closure = False

    def decode(self):
        # type: () -> List[Instruction]
        """Also moves the locals to those instructions."""
        raise NotImplementedError

    def regularize(self, instructions):
        # type: (List[Instruction]) -> None
        """What must wait until the code that is never reached is gone."""

    def register_of(self, slot):
        # type: (int) -> int
        """The extra arguments take the register after the parameters."""
        return slot + int(self.is_vararg and slot >= self.parameter_count)
