"""The syntax tree of one function, with its names resolved.

The lines in it are those that lua5.1 gives to its instructions, which errors and line hooks show.
lua5.1 compiles as it reads, so that is the line of the last token read when it needs a value.
"""
from typing import List

from interpreter.bytecode.prototype import Extent, Prototype, Upvalue, Variable
from interpreter.compiler.jumps import Label
from interpreter.objects.values import W_Root, is_true


class Expression(object):
    """`line` is where the value is used. An operation may have a line of its own."""
    line = 0
    parenthesized = False

    def use_at(self, line):
        # type: (int) -> None
        self.line = line

    def is_open(self):
        # type: () -> bool
        """Whether it gives any number of values at the end of a list."""
        return False

    def is_assignable(self):
        # type: () -> bool
        return False

    def is_load(self):
        # type: () -> bool
        """Whether it reads a variable that is not in a register."""
        return False

    def is_nil(self):
        # type: () -> bool
        return False


class Literal(Expression):
    def truth(self):
        # type: () -> bool
        return True


class KeywordLiteral(Literal):
    """nil, true or false."""

    def __init__(self, w_value):
        # type: (W_Root) -> None
        self.w_value = w_value

    def truth(self):
        # type: () -> bool
        return is_true(self.w_value)

    def is_nil(self):
        # type: () -> bool
        return self.w_value is None


class NumberLiteral(Literal):
    def __init__(self, value):
        # type: (float) -> None
        self.value = value


class StringLiteral(Literal):
    def __init__(self, text):
        # type: (str) -> None
        self.text = text


class Varargs(Expression):
    def __init__(self, own_line):
        # type: (int) -> None
        self.own_line = own_line

    def is_open(self):
        # type: () -> bool
        return not self.parenthesized


class Name(Expression):
    def is_assignable(self):
        # type: () -> bool
        return not self.parenthesized


class LocalName(Name):
    def __init__(self, variable):
        # type: (Variable) -> None
        self.variable = variable


class UpvalueName(Name):
    def __init__(self, index):
        # type: (int) -> None
        self.index = index

    def is_load(self):
        # type: () -> bool
        return True


class GlobalName(Name):
    def __init__(self, name):
        # type: (str) -> None
        self.name = name

    def is_load(self):
        # type: () -> bool
        return True


class Closure(Expression):
    def __init__(self, child_index, own_line):
        # type: (int, int) -> None
        self.child_index = child_index
        self.own_line = own_line


class Field(object):
    """An entry of a constructor. A positional one has no key."""

    def __init__(self, key, value):
        # type: (Expression, Expression) -> None
        self.key = key
        self.value = value


class Constructor(Expression):
    def __init__(self, fields, item_count, is_snapshot, first_line, last_line):
        # type: (List[Field], int, bool, int, int) -> None
        self.fields = fields
        self.item_count = item_count
        self.is_snapshot = is_snapshot
        self.first_line = first_line
        self.last_line = last_line


class Data(Expression):
    """A constructor that is read again when it runs; see `data.py`."""

    def __init__(self, start, own_line):
        # type: (int, int) -> None
        self.start = start
        self.own_line = own_line


class Unary(Expression):
    def __init__(self, opcode, operand, own_line):
        # type: (int, Expression, int) -> None
        self.opcode = opcode
        self.operand = operand
        self.own_line = own_line


class Logical(Expression):
    """A run of `or`, which stops at a true operand, or of `and`, which stops at a false one."""

    def __init__(self, stops_at, operands):
        # type: (bool, List[Expression]) -> None
        self.stops_at = stops_at
        self.operands = operands

    def use_at(self, line):
        # type: (int) -> None
        self.line = line
        if not self.operands[-1].is_load():
            self.operands[-1].use_at(line)


class Link(Expression):
    """An operation that starts by evaluating `left`. Chains of these have no limit in length."""
    left = None  # type: Expression


class Index(Link):
    def __init__(self, left, key):
        # type: (Expression, Expression) -> None
        self.left = left
        self.key = key

    def is_assignable(self):
        # type: () -> bool
        return not self.parenthesized

    def is_load(self):
        # type: () -> bool
        return True


class Call(Link):
    """`method` is None for a plain call."""

    def __init__(self, left, method, arguments, own_line):
        # type: (Expression, str, List[Expression], int) -> None
        self.left = left
        self.method = method
        self.arguments = arguments
        self.own_line = own_line

    def is_open(self):
        # type: () -> bool
        return not self.parenthesized


class Binary(Link):
    """Arithmetic or concatenation."""

    def __init__(self, opcode, left, right, own_line):
        # type: (int, Expression, Expression, int) -> None
        self.opcode = opcode
        self.left = left
        self.right = right
        self.own_line = own_line


class Comparison(Link):
    def __init__(self, opcode, negated, left, right, own_line):
        # type: (int, bool, Expression, Expression, int) -> None
        self.opcode = opcode
        self.negated = negated
        self.left = left
        self.right = right
        self.own_line = own_line


class Statement(object):
    pass


class Block(Statement):
    def __init__(self, statements, last_line):
        # type: (List[Statement], int) -> None
        self.statements = statements
        self.last_line = last_line


class CallStatement(Statement):
    def __init__(self, call):
        # type: (Call) -> None
        self.call = call


class Declaration(Statement):
    def __init__(self, variables, values, line):
        # type: (List[Variable], List[Expression], int) -> None
        self.variables = variables
        self.values = values
        self.line = line


class RecursiveFunction(Statement):
    """A `local function` that refers to itself. Any other is a Declaration."""

    def __init__(self, variable, closure):
        # type: (Variable, Closure) -> None
        self.variable = variable
        self.closure = closure


class Assignment(Statement):
    def __init__(self, targets, values, line):
        # type: (List[Expression], List[Expression], int) -> None
        self.targets = targets
        self.values = values
        self.line = line


class Definition(Statement):
    """`function target() ... end`."""

    def __init__(self, target, closure, line):
        # type: (Expression, Closure, int) -> None
        self.target = target
        self.closure = closure
        self.line = line


class If(Statement):
    """A block for each condition, and one more if there is an `else`."""

    def __init__(self, conditions, blocks):
        # type: (List[Expression], List[Block]) -> None
        self.conditions = conditions
        self.blocks = blocks


class While(Statement):
    def __init__(self, condition, body):
        # type: (Expression, Block) -> None
        self.condition = condition
        self.body = body


class Repeat(Statement):
    def __init__(self, body, condition):
        # type: (Block, Expression) -> None
        self.body = body
        self.condition = condition


class For(Statement):
    """Either kind of `for`. The first three variables are the hidden ones that `values` set."""

    def __init__(self, is_numeric, variables, values, body, values_line, entry_line, step_line):
        # type: (bool, List[Variable], List[Expression], Block, int, int, int) -> None
        self.is_numeric = is_numeric
        self.variables = variables
        self.values = values
        self.body = body
        self.values_line = values_line
        self.entry_line = entry_line
        self.step_line = step_line


class Return(Statement):
    def __init__(self, values, line):
        # type: (List[Expression], int) -> None
        self.values = values
        self.line = line


class Break(Statement):
    def __init__(self, line):
        # type: (int) -> None
        self.line = line


class LabelStatement(Statement):
    def __init__(self, name):
        # type: (str) -> None
        self.name = name
        self.starts_loop = False
        # Set while generating code.
        self.label = None  # type: Label
        self.loop_start = 0
        self.live_registers = 0


class Goto(Statement):
    def __init__(self, name, line, local_count):
        # type: (str, int, int) -> None
        self.name = name
        self.line = line
        self.local_count = local_count
        self.target = None  # type: LabelStatement
        self.is_backward = False


class Function(object):
    """Its inner functions are already compiled. `arg` is the Lua 5.0 local, or None."""

    def __init__(self, first_line, extent):
        # type: (int, Extent) -> None
        self.first_line = first_line
        self.last_line = 0
        self.extent = extent
        self.parameters = []  # type: List[Variable]
        self.is_vararg = False
        self.uses_varargs = False
        self.arg = None  # type: Variable
        self.upvalues = []  # type: List[Upvalue]
        self.children = []  # type: List[Prototype]
        self.labels = []  # type: List[LabelStatement]
        self.body = None  # type: Block
