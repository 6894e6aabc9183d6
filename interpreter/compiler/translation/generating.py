"""Bytecode for rebuilt statements. Each slot is a register, and temporaries come above `top`."""
from typing import Dict, List

from interpreter.bytecode import opcodes
from interpreter.bytecode.prototype import Prototype, Variable
from interpreter.compiler import syntax
from interpreter.compiler.emitter import LINE_OF_NEXT, NO_VARIABLE, Emitter
from interpreter.compiler.jumps import Label
from interpreter.compiler.statements import MAX_REGISTERS, FunctionCompiler
from interpreter.compiler.translation.instructions import Function, Instruction, Local, Slot
from interpreter.compiler.translation.nodes import (
    Amended, Arrival, Branch, Choice, Detour, Followed, MethodName, Piece, Receiver, Store, Value)


class ScopeEmitter(Emitter):
    """Each slot in use has a variable, if only an unnamed one: the JIT takes any other register to
    die at a backward jump."""

    def __init__(self, function):
        # type: (Function) -> None
        Emitter.__init__(self, MAX_REGISTERS + int(function.is_vararg), function.first_line)
        self.function = function
        self.indexes = {}  # type: Dict[Variable, int]
        for local in function.locals:
            local.variable.start_pc = local.variable.end_pc = 0
            self.index_of(local.variable)
        self.scope = None  # type: Local
        self.in_use = []  # type: List[Variable]

    def index_of(self, variable):
        # type: (Variable) -> int
        if variable not in self.indexes:
            self.indexes[variable] = len(self.variables)
            self.variables.append(variable)
        return self.indexes[variable]

    def begin(self, instruction):
        # type: (Instruction) -> None
        """A statement that starts with this instruction."""
        self.free = self.function.register_of(instruction.top)
        self.touch(self.free)
        if instruction.scope is not self.scope:
            self._enter(instruction.scope)
        self.end_from(instruction.top)
        while len(self.in_use) < instruction.top:
            variable = Variable(self.function.missing_name)
            variable.register = self.function.register_of(len(self.in_use))
            variable.is_named = False
            self.variables.append(variable)
            self._start(variable)

    def _enter(self, scope):
        # type: (Local) -> None
        self.scope = scope
        entered = []  # type: List[Variable]
        while scope is not None and (
                scope.slot >= len(self.in_use) or self.in_use[scope.slot] is not scope.variable):
            entered.append(scope.variable)
            scope = scope.outer
        self.end_from(0 if scope is None else scope.slot + 1)
        while entered:
            self._start(entered.pop())

    def _start(self, variable):
        # type: (Variable) -> None
        variable.start_pc = self.next_pc()
        self.in_use.append(variable)

    def end_from(self, slot):
        # type: (int) -> None
        while len(self.in_use) > slot:
            self.in_use.pop().end_pc = self.next_pc()


class _OpenLoop(object):
    def __init__(self, start, flags):
        # type: (int, int) -> None
        self.start = start
        self.flags = flags


class Generator(FunctionCompiler):
    def __init__(self, function, instructions, children, record_registers):
        # type: (Function, List[Instruction], List[Prototype], int) -> None
        self.emitter = ScopeEmitter(function)
        outline = syntax.Function(function.first_line, function.extent)
        outline.parameters = [None] * function.parameter_count
        FunctionCompiler.__init__(self, self.emitter, record_registers, outline)
        self.instructions = instructions
        self.children = children
        self.labels = {}  # type: Dict[int, Label]
        self.loop_starts = {}  # type: Dict[int, int]
        self.open_loops = []  # type: List[_OpenLoop]

    def enter(self, cells):
        # type: (List[Variable]) -> None
        code = self.emitter
        code.live = [NO_VARIABLE] * code.function.register_of(self.instructions[0].top)
        code.touch(len(code.live))
        for variable in cells:
            self._make_cell(variable)
        code.body_start = code.next_pc()

    def leave(self):
        # type: () -> None
        code = self.emitter
        code.end_from(0)
        if code.instructions[-1] != opcodes.encode(opcodes.RETURN, 0, 0, 0, 0):
            code.emit(opcodes.RETURN, 0, 0, 0, 0, self.instructions[-1].line)

    def _make_cell(self, variable):
        # type: (Variable) -> None
        if variable.captured:
            code = self.code
            code.emit(
                opcodes.NEWCELL, variable.register, 0, code.index_of(variable), 0, LINE_OF_NEXT)

    # Statements

    def statement(self, start, node):
        # type: (Instruction, syntax.Statement) -> None
        self.emitter.begin(start)
        self._statement(node)

    def store_into(self, table, store):
        # type: (syntax.Expression, Store) -> syntax.Statement
        """Only its line can tell `t.name = function` from `function t.name`, the likelier."""
        target, value, line = syntax.Index(table, store.key), store.value, store.line
        if isinstance(store.key, syntax.StringLiteral) and isinstance(value, syntax.Closure):
            if line == 0 or line == self.children[value.child_index].first_line:
                return syntax.Definition(target, value, line)
        return syntax.Assignment([target], [value], line)

    def spread(self, start, node, instruction):
        # type: (Instruction, syntax.Expression, Instruction) -> None
        """For a call or `...` with other than one result."""
        self.emitter.begin(start)
        first, results = self.code.free, instruction.results
        self._spread(node, len(results))
        for i in range(len(results)):
            if instruction.declares:
                self.code.move(results[i].variable.register, first + i, instruction.line)
                self._make_cell(results[i].variable)
            else:
                self._store(results[i], 0, 0, first + i, instruction.line)

    def piece(self, piece):
        # type: (Piece) -> None
        if isinstance(piece, Arrival):
            self.code.place(_label(self.labels, piece.pc))
        elif isinstance(piece, Detour):
            for inner in piece.pieces:
                self.piece(inner)
        elif isinstance(piece, Value):
            if not isinstance(piece.node, Receiver):
                self._declare_slot(piece.start, piece.slot, piece.finished(True))
        else:
            assert isinstance(piece, Branch)
            if piece.slot is None:
                self._jump(piece.start, piece.node, piece)
            else:
                self._declare_slot(piece.start, piece.slot, piece.node)
                self._jump(piece.jump, piece.jump.operands[0], piece)

    def _declare_slot(self, start, slot, node):
        # type: (Instruction, Slot, syntax.Expression) -> None
        code, register = self.emitter, slot.variable.register
        code.begin(start)
        if isinstance(node, MethodName):
            receiver = self.register(node.receiver, node.line)
            code.touch(register + 2)
            code.emit(opcodes.METHOD, register, receiver, code.constants.string(node.name), 0,
                      node.line)
        else:
            self.evaluate(node, register)
            self._make_cell(slot.variable)

    # Control

    def _jump(self, start, node, branch):
        # type: (Instruction, syntax.Expression, Branch) -> None
        code, target, line = self.emitter, branch.jump.target, branch.jump.line
        code.begin(start)
        if target not in self.loop_starts:
            self._branch_at(node, branch.truth, _label(self.labels, target), line)
            return
        otherwise = Label()
        self._branch_at(node, not branch.truth, otherwise, line)
        code.loop(self.loop_starts[target],
                  code.function.register_of(self.instructions[target].top), line)
        code.place(otherwise)

    def start_loop(self, head, pc):
        # type: (Instruction, int) -> None
        self.emitter.begin(head)
        self.loop_starts[pc] = self.code.start_loop()

    def open_loop(self, opening, steps_by_one):
        # type: (Instruction, bool) -> None
        code, is_numeric = self.emitter, opening.opcode == opcodes.FORPREP
        code.begin(opening)
        code.reserve(len(opening.results))
        code.emit(opening.opcode, code.function.register_of(opening.number),
                  0 if is_numeric else len(opening.results), 0, 0, opening.line)
        self.open_loops.append(
            _OpenLoop(code.next_pc(), opcodes.FLAG_B if is_numeric and steps_by_one else 0))
        for result in opening.results:
            self._make_cell(result.variable)

    def close_loop(self, closing):
        # type: (Instruction) -> None
        code, loop = self.emitter, self.open_loops.pop()
        code.begin(closing)
        opening = code.instructions[loop.start - 1]
        code.emit(opcodes.FORLOOP if closing.opcode == opcodes.FORPREP else opcodes.EACHLOOP,
                  opcodes.a_of(opening), opcodes.b_of(opening), loop.start, loop.flags,
                  closing.line)
        code.aim_here(loop.start - 1)

    # Expressions

    def evaluate(self, node, target):
        # type: (syntax.Expression, int) -> None
        if isinstance(node, Choice):
            self._choose(node, target)
        elif isinstance(node, Amended):
            self._amend(node, target)
        elif isinstance(node, Followed):
            value = self.push(node.node)
            self._follow([node.detour], value, {})
            self.code.move(target, value, node.line)
            self.code.free = value
        else:
            FunctionCompiler.evaluate(self, node, target)

    def _choose(self, choice, target):
        # type: (Choice, int) -> None
        labels = {}  # type: Dict[int, Label]
        self.code.touch(target + 1)
        self._follow(choice.pieces, target, labels)
        self.code.place(_label(labels, choice.end))

    def _follow(self, pieces, target, labels):
        # type: (List[Piece], int, Dict[int, Label]) -> None
        for piece in pieces:
            if isinstance(piece, Detour):
                self._follow(piece.pieces, target, labels)
            elif isinstance(piece, Value):
                self.evaluate(piece.finished(False), target)
            elif isinstance(piece, Arrival):
                self.code.place(_label(labels, piece.pc))
            else:
                assert isinstance(piece, Branch)
                label = _label(labels, piece.jump.target)
                if piece.slot is None:
                    self._branch_at(piece.node, piece.truth, label, piece.jump.line)
                else:
                    self._deliver_if(piece.node, piece.truth, target, label, piece.jump.line)

    def _amend(self, node, target):
        # type: (Amended, int) -> None
        table = Variable("")
        table.register = self.code.free
        self.construct(node.constructor)
        for store in node.stores:
            self._statement(self.store_into(syntax.LocalName(table), store))
            self.code.free = table.register + 1
        self.code.move(target, table.register, node.stores[-1].line)
        self.code.free = table.register


def _label(labels, pc):
    # type: (Dict[int, Label], int) -> Label
    if pc not in labels:
        labels[pc] = Label()
    return labels[pc]
