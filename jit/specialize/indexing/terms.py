"""Terms: what rules compute from the input without any effect, such as `tonumber(request.size)`."""
from typing import List

from interpreter.bytecode.prototype import Variable
from interpreter.objects import kinds
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_Builtin
from interpreter.objects.numbers import W_Int
from interpreter.objects.slots import read_slot
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Marker, W_Root, first
from interpreter.vm.code import Code
from jit.specialize.evaluation.builtins import call_quietly
from jit.specialize.evaluation.operators import on_numbers
from jit.specialize.knowledge import peek

UNDEFINED = W_Marker()  # the operand is not of a kind that the term is for


class Symbol(object):
    """What a register holds within a rule."""
    _attrs_ = []  # type: List[str]


class Term(Symbol):
    """Its value is UNKNOWN where computing it would raise an error or run other code."""
    may_trap = False

    def __init__(self, operand, operand_kinds):
        # type: (Term, int) -> None
        self.operand = operand
        self.operand_kinds = operand_kinds
        self.number = -1  # among all terms
        self.first_rule = 0
        self.position = -1   # among those that the index computes

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        raise NotImplementedError


class Input(Term):
    def __init__(self, register):
        # type: (int) -> None
        Term.__init__(self, None, 0)
        self.register = register

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        return registers[self.register]


class Fixed(Term):
    """A constant, as the operand of another term."""

    def __init__(self, w_value):
        # type: (W_Root) -> None
        Term.__init__(self, None, 0)
        self.w_value = w_value

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        return self.w_value


class Content(Term):
    def __init__(self, cell, variable):
        # type: (Term, Variable) -> None
        Term.__init__(self, cell, kinds.ANY)
        self.variable = variable

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        return w_operand.read(self.variable) if isinstance(w_operand, W_Cell) else UNDEFINED


class Field(Term):
    may_trap = True

    def __init__(self, table, w_key):
        # type: (Term, W_Root) -> None
        Term.__init__(self, table, kinds.TABLE | kinds.TSTATE)
        self.w_key = w_key
        self.shape = None  # type: Shape  # the last that had the key, in this slot
        self.slot = 0

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        assert isinstance(w_operand, W_Table)
        w_key = self.w_key
        if w_operand.shape is not self.shape:
            slot = w_operand.shape.find(w_key) if isinstance(w_key, W_String) else -1
            if slot < 0:
                return peek(w_operand, w_key)
            self.shape, self.slot = w_operand.shape, slot
        w_value = read_slot(w_operand.load_slot(self.slot))
        return peek(w_operand, w_key) if w_value is None else w_value


class Member(Term):
    """Of a frozen table, under a key that is a term."""

    def __init__(self, key, w_table):
        # type: (Term, W_Table) -> None
        Term.__init__(self, key, kinds.ANY)
        self.w_table = w_table

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        if not kinds.kind_of(w_operand) & kinds.SCALAR:
            return UNDEFINED  # the search would give the object an identity
        return self.w_table.get(w_operand)


class Length(Term):
    def __init__(self, operand):
        # type: (Term) -> None
        Term.__init__(self, operand, kinds.STRING | kinds.TABLE | kinds.TSTATE)

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        if isinstance(w_operand, W_String):
            return W_Int(w_operand.length())
        assert isinstance(w_operand, W_Table)
        return W_Int(w_operand.length())


class Arithmetic(Term):
    """With a constant on the right. `code` and `pc` are those of the original instruction."""

    def __init__(self, operand, opcode, w_right, code, pc):
        # type: (Term, int, W_Root, Code, int) -> None
        Term.__init__(self, operand, kinds.NUMBER)
        self.opcode = opcode
        self.w_right = w_right
        self.code = code
        self.pc = pc

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        return on_numbers(self.code, self.pc, self.opcode, w_operand, self.w_right)


class Call(Term):
    """The first result of a pure built-in, whose other arguments are constants."""
    may_trap = True

    def __init__(self, operand, operand_kinds, code, w_builtin, constants):
        # type: (Term, int, Code, W_Builtin, List[W_Root]) -> None
        Term.__init__(self, operand, operand_kinds)
        self.runtime = code.runtime
        self.w_builtin = w_builtin
        self.constants = constants

    def compute(self, w_operand, registers):
        # type: (W_Root, List[W_Root]) -> W_Root
        arguments = [w_operand] * (1 + len(self.constants))
        for i in range(len(self.constants)):
            arguments[1 + i] = self.constants[i]
        return first(call_quietly(self.runtime, self.w_builtin, arguments))
