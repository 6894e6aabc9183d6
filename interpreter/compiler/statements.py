"""Bytecode for statements and whole functions. Between statements there are no temporaries."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.bytecode.opcodes import FLAG_B
from interpreter.bytecode.prototype import Prototype, Source
from interpreter.compiler import syntax
from interpreter.compiler.constructors import ConstructorCompiler
from interpreter.compiler.emitter import NO_VARIABLE, Emitter, LimitExceeded
from interpreter.compiler.errors import error_at
from interpreter.compiler.expressions import ALL_RESULTS
from interpreter.compiler.jumps import Label

# lua5.1 needs fewer than 250. The register of the extra arguments comes on top.
MAX_REGISTERS = 249
RECORD_REGISTERS = 200
LOOP_STATE_SIZE = 3


def compile_function(function, source, end_line):
    # type: (syntax.Function, Source, int) -> Prototype
    try:
        try:
            code = _generate(function, end_line, RECORD_REGISTERS)
        except LimitExceeded:
            # Records spend registers and constants on speed. It may fit without them.
            code = _generate(function, end_line, 0)
    except LimitExceeded as error:
        raise error_at(source.name, error.line, error.problem)
    has_arg = function.arg is not None
    return Prototype(
        source, code.instructions[:], code.finished_lines(), code.constants.values[:],
        function.children[:], function.upvalues[:], code.variables[:], len(function.parameters),
        code.register_count, function.is_vararg, has_arg, has_arg and not function.uses_varargs,
        function.first_line, function.last_line, function.extent)


def _generate(function, end_line, record_registers):
    # type: (syntax.Function, int, int) -> Emitter
    code = Emitter(MAX_REGISTERS + int(function.is_vararg), function.first_line)
    FunctionCompiler(code, record_registers, function).generate(end_line)
    return code


class FunctionCompiler(ConstructorCompiler):
    def __init__(self, code, record_registers, function):
        # type: (Emitter, int, syntax.Function) -> None
        ConstructorCompiler.__init__(self, code, record_registers)
        self.function = function
        self.loop_exit = None  # type: Label

    def generate(self, end_line):
        # type: (int) -> None
        code = self.code
        function = self.function
        for statement in function.labels:
            statement.label = Label()
        for parameter in function.parameters:
            code.activate(parameter)
        if function.is_vararg:
            code.live.append(NO_VARIABLE)
        if function.arg is not None:
            code.activate(function.arg)
        code.reserve(len(code.live))
        code.make_cells(0)
        code.body_start = code.next_pc()
        self._statements(function.body)
        code.end_variables(0)
        code.emit(opcodes.RETURN, 0, 0, 0, 0, end_line)

    def _block(self, block):
        # type: (syntax.Block) -> None
        live = self.code.free
        self._statements(block)
        self.code.end_variables(live)

    def _statements(self, block):
        # type: (syntax.Block) -> None
        for statement in block.statements:
            self._statement(statement)
            self.code.free = len(self.code.live)

    def _statement(self, node):
        # type: (syntax.Statement) -> None
        if isinstance(node, syntax.Declaration):
            self._declare(node)
        elif isinstance(node, syntax.Assignment):
            if len(node.targets) == 1 and len(node.values) == 1:
                self._assign(node.targets[0], node.values[0], node.line)
            else:
                self._assign_many(node)
        elif isinstance(node, syntax.CallStatement):
            self.call(node.call, opcodes.CALL, 0)
        elif isinstance(node, syntax.If):
            self._if(node)
        elif isinstance(node, syntax.Return):
            self._return(node)
        elif isinstance(node, syntax.Definition):
            self._define(node)
        elif isinstance(node, syntax.RecursiveFunction):
            self._declare_recursive(node)
        elif isinstance(node, syntax.Block):
            self._block(node)
        elif isinstance(node, syntax.Break):
            self.code.jump(self.loop_exit, node.line)
        elif isinstance(node, syntax.Goto):
            self._goto(node)
        elif isinstance(node, syntax.LabelStatement):
            self._label(node)
        else:
            self._loop(node)

    # Variables

    def _declare(self, node):
        # type: (syntax.Declaration) -> None
        first = self.code.free
        self.push_exactly(node.values, len(node.variables), node.line)
        for variable in node.variables:
            self.code.activate(variable)
        self.code.make_cells(first)

    def _declare_recursive(self, node):
        # type: (syntax.RecursiveFunction) -> None
        code = self.code
        line = node.closure.own_line
        register = code.reserve(1)
        code.load_nil(register, 1, line)
        code.activate(node.variable)
        code.make_cells(register)
        closure = self.push(node.closure)
        code.emit(opcodes.SETCELL, register, closure, code.index_of(node.variable), 0, line)

    def _define(self, node):
        # type: (syntax.Definition) -> None
        target = node.target
        if not isinstance(target, syntax.Index):
            self._assign(target, node.closure, node.line)
            return
        table = self.prepare(target.left)
        key = self.prepare(target.key)
        closure = self.push(node.closure)
        table = self.finish_in_register(target.left, table, node.line)
        self.code.emit(opcodes.DEFINE, table, closure, ~key, 0, node.line)

    def _assign(self, target, value, line):
        # type: (syntax.Expression, syntax.Expression, int) -> None
        table = key = 0
        if isinstance(target, syntax.Index):
            table = self.prepare(target.left)
            key = self.prepare(target.key)
        self._evaluate_and_store(target, table, key, value, line)

    def _assign_many(self, node):
        # type: (syntax.Assignment) -> None
        """Evaluates the targets and the values from left to right, and stores from the right."""
        targets = node.targets
        values = node.values
        count = len(targets)
        tables = [0] * count
        keys = [0] * count
        for index in range(count):
            target = targets[index]
            if isinstance(target, syntax.Index):
                tables[index] = self._prepare_target_part(target.left, targets, index)
                keys[index] = self._prepare_target_part(target.key, targets, index)
        first_value = self.code.free
        if len(values) == count:
            count -= 1
            for index in range(count):
                self.push(values[index])
            self._evaluate_and_store(targets[-1], tables[-1], keys[-1], values[-1], node.line)
        else:
            self.push_exactly(values, count, node.line)
        for index in range(count - 1, -1, -1):
            self.code.free = first_value + index + 1
            self._store(targets[index], tables[index], keys[index], first_value + index, node.line)

    def _prepare_target_part(self, part, targets, position):
        # type: (syntax.Expression, List[syntax.Expression], int) -> int
        """A table or a key. It is copied if it is a local that an earlier store overwrites."""
        if isinstance(part, syntax.LocalName):
            for index in range(position + 1, len(targets)):
                other = targets[index]
                if isinstance(other, syntax.LocalName) and other.variable is part.variable:
                    return self.push(part)
        return self.prepare(part)

    def _evaluate_and_store(self, target, table, key, value, line):
        # type: (syntax.Expression, int, int, syntax.Expression, int) -> None
        if isinstance(target, syntax.LocalName) and not target.variable.captured:
            self.evaluate(value, target.variable.register)
        else:
            self._store(target, table, key, self.operand(value, line), line)

    def _store(self, target, table, key, value, line):
        # type: (syntax.Expression, int, int, int, int) -> None
        """`table` and `key` are the prepared operands of a target that is an Index."""
        code = self.code
        if isinstance(target, syntax.Index):
            table = self.finish_in_register(target.left, table, line)
            self.store_index(table, target.key, key, value, line)
        elif isinstance(target, syntax.GlobalName):
            self.emit(opcodes.SETGLOBAL, 0, value, code.constants.string(target.name), line)
        elif isinstance(target, syntax.UpvalueName):
            self.emit(opcodes.SETUPVAL, 0, value, target.index, line)
        else:
            assert isinstance(target, syntax.LocalName)
            variable = target.variable
            if variable.captured:
                self.emit(opcodes.SETCELL, variable.register, value, code.index_of(variable), line)
            else:
                self.emit(opcodes.MOVE, variable.register, value, 0, line)

    # Control

    def _return(self, node):
        # type: (syntax.Return) -> None
        code = self.code
        first = code.free
        if len(node.values) != 1:
            flags = self.push_all(node.values)
            count = len(node.values)
            code.emit(opcodes.RETURN, first if count > 0 else 0, count, 0, flags, node.line)
            return
        value = node.values[0]
        if not value.is_open():
            self.emit(opcodes.RETURN1, 0, self.operand(value, node.line), 0, node.line)
        elif isinstance(value, syntax.Call):
            self.call(value, opcodes.TAILCALL, ALL_RESULTS)
            code.emit(opcodes.RETURN, first, 1, 0, FLAG_B, node.line)
        else:
            code.emit(opcodes.RETURN, len(self.function.parameters), 1, 0, FLAG_B, node.line)

    def _if(self, node):
        # type: (syntax.If) -> None
        code = self.code
        if _is_conditional_break(node):
            self.branch(node.conditions[0], True, self.loop_exit)
            return
        done = Label()
        for index in range(len(node.conditions)):
            block = node.blocks[index]
            otherwise = Label()
            self.branch(node.conditions[index], False, otherwise)
            self._block(block)
            if index + 1 < len(node.blocks):
                code.jump(done, block.last_line)
            code.place(otherwise)
        if len(node.blocks) > len(node.conditions):
            self._block(node.blocks[-1])
        code.place(done)

    def _goto(self, node):
        # type: (syntax.Goto) -> None
        if node.is_backward:
            self.code.loop(node.target.loop_start, node.target.live_registers, node.line)
        else:
            self.code.jump(node.target.label, node.line)

    def _label(self, node):
        # type: (syntax.LabelStatement) -> None
        self.code.place(node.label)
        if node.starts_loop:
            node.loop_start = self.code.start_loop()
            node.live_registers = self.code.free

    def _loop(self, node):
        # type: (syntax.Statement) -> None
        live = self.code.free
        outer_exit = self.loop_exit
        self.loop_exit = Label()
        if isinstance(node, syntax.For):
            self._for(node)
        elif isinstance(node, syntax.While):
            start = self.code.start_loop()
            self.branch(node.condition, False, self.loop_exit)
            self._block(node.body)
            self.code.loop(start, live, node.body.last_line)
        else:
            assert isinstance(node, syntax.Repeat)
            start = self.code.start_loop()
            self._statements(node.body)
            self.branch(node.condition, True, self.loop_exit)
            self.code.loop(start, live, node.condition.line)
        self.code.end_variables(live)
        self.code.place(self.loop_exit)
        self.loop_exit = outer_exit

    def _for(self, node):
        # type: (syntax.For) -> None
        code = self.code
        state = code.free
        self.push_exactly(node.values, LOOP_STATE_SIZE, node.values_line)
        for index in range(LOOP_STATE_SIZE):
            code.activate(node.variables[index])
        count = len(node.variables) - LOOP_STATE_SIZE
        if node.is_numeric:
            code.emit(opcodes.FORPREP, state, 0, 0, 0, node.entry_line)
        else:
            code.emit(opcodes.EACHPREP, state, count, 0, 0, node.entry_line)
        start = code.next_pc()
        first_visible = code.reserve(count)
        for index in range(LOOP_STATE_SIZE, len(node.variables)):
            code.activate(node.variables[index])
        code.make_cells(first_visible)
        self._statements(node.body)
        code.end_variables(first_visible)
        if node.is_numeric:
            step = node.values[2]
            flags = FLAG_B if isinstance(step, syntax.NumberLiteral) and step.value == 1.0 else 0
            code.emit(opcodes.FORLOOP, state, 0, start, flags, node.step_line)
        else:
            code.emit(opcodes.EACHLOOP, state, count, start, 0, node.step_line)
        # Not by a label, which would pass it on to a following jump: the VM relies on its target.
        code.aim_here(start - 1)


def _is_conditional_break(node):
    # type: (syntax.If) -> bool
    """`if condition then break end` needs one jump, unless the `break` has a line to visit."""
    if len(node.blocks) != 1 or len(node.blocks[0].statements) != 1:
        return False
    statement = node.blocks[0].statements[0]
    return isinstance(statement, syntax.Break) and statement.line == node.conditions[0].line
