"""Bytecode for expressions.

An *operand* is a register, or a constant encoded as a negative number. A *target* is either the
first free register, which may serve as scratch, or a live one, which is written only once nothing
more is read. Methods that take a target leave the register stack as they found it.
"""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.bytecode.opcodes import FLAG_B, FLAG_C
from interpreter.compiler import syntax
from interpreter.compiler.cdata_literals import CdataLiteral
from interpreter.compiler.emitter import Emitter
from interpreter.compiler.jumps import Label
from interpreter.objects.values import wrap_bool

ALL_RESULTS = -1
# The operand of a captured local that has not been read yet; see `prepare`.
IN_CELL = opcodes.MAX_A + 1


class ExpressionCompiler(object):
    def __init__(self, code):
        # type: (Emitter) -> None
        self.code = code

    def construct(self, node):
        # type: (syntax.Constructor) -> None
        """Pushes a new table."""
        raise NotImplementedError

    # Operands

    def emit(self, opcode, a, b, c, line):
        # type: (int, int, int, int, int) -> None
        """An instruction whose b and c may be constant operands."""
        flags = 0
        if b < 0:
            b = ~b
            flags |= FLAG_B
        if c < 0:
            c = ~c
            flags |= FLAG_C
        self.code.emit(opcode, a, b, c, flags, line)

    def push(self, node):
        # type: (syntax.Expression) -> int
        self.evaluate(node, self.code.free)
        return self.code.reserve(1)

    def prepare(self, node):
        # type: (syntax.Expression) -> int
        """Evaluates an operand, to be followed by `finish` just before the operation.

        lua5.1 reads a local when the operation runs, which shows if a call changes it in between.
        """
        if isinstance(node, syntax.LocalName):
            return IN_CELL if node.variable.captured else node.variable.register
        if isinstance(node, syntax.Literal):
            return ~self._constant(node)
        return self.push(node)

    def finish(self, node, operand, line):
        # type: (syntax.Expression, int, int) -> int
        if operand != IN_CELL:
            return operand
        assert isinstance(node, syntax.LocalName)
        register = self.code.reserve(1)
        self._read_local(node, register, line)
        return register

    def finish_in_register(self, node, operand, line):
        # type: (syntax.Expression, int, int) -> int
        if operand >= 0:
            return self.finish(node, operand, line)
        register = self.code.reserve(1)
        self.emit(opcodes.MOVE, register, operand, 0, line)
        return register

    def operand(self, node, line):
        # type: (syntax.Expression, int) -> int
        return self.finish(node, self.prepare(node), line)

    def register(self, node, line):
        # type: (syntax.Expression, int) -> int
        return self.finish_in_register(node, self.prepare(node), line)

    def _constant(self, node):
        # type: (syntax.Literal) -> int
        if isinstance(node, syntax.StringLiteral):
            return self.code.constants.string(node.text)
        if isinstance(node, syntax.NumberLiteral):
            return self.code.constants.number(node.value)
        if isinstance(node, CdataLiteral):
            return self.code.constants.cdata(node.wrap())
        assert isinstance(node, syntax.KeywordLiteral)
        return self.code.constants.keyword(node.w_value)

    # Lists of values

    def push_all(self, nodes):
        # type: (List[syntax.Expression]) -> int
        """One register for each node. Returns FLAG_B if the last is open, and otherwise 0."""
        if not nodes:
            return 0
        for index in range(len(nodes) - 1):
            self.push(nodes[index])
        return self.push_last(nodes[-1])

    def push_last(self, node):
        # type: (syntax.Expression) -> int
        if not node.is_open():
            self.push(node)
            return 0
        self._spread(node, ALL_RESULTS)
        self.code.reserve(1)
        return FLAG_B

    def push_exactly(self, nodes, count, line):
        # type: (List[syntax.Expression], int, int) -> None
        """Evaluates all the nodes, and pads or cuts their values to fill `count` registers."""
        code = self.code
        end = code.free + count
        for index in range(len(nodes)):
            node = nodes[index]
            if index == len(nodes) - 1 and node.is_open():
                missing = max(end - code.free, 0)
                self._spread(node, missing)
                code.reserve(missing)
            else:
                self.push(node)
        if code.free < end:
            code.load_nil(code.free, end - code.free, line)
        code.free = end

    def _spread(self, node, count):
        # type: (syntax.Expression, int) -> None
        """Puts the values of a call or of `...` in the free registers."""
        if isinstance(node, syntax.Call):
            self.call(node, opcodes.CALL, count)
        else:
            assert isinstance(node, syntax.Varargs)
            self._emit_with_results(opcodes.VARARG, self.code.free, 0, 0, count, node.own_line)

    def _emit_with_results(self, opcode, first, b, flags, count, line):
        # type: (int, int, int, int, int, int) -> None
        self.code.touch(first + max(count, 1))
        if count == ALL_RESULTS:
            self.code.emit(opcode, first, b, 0, flags | FLAG_C, line)
        else:
            self.code.emit(opcode, first, b, count, flags, line)

    # Single values

    def evaluate(self, node, target):
        # type: (syntax.Expression, int) -> None
        code = self.code
        free = code.free
        code.touch(target + 1)
        if isinstance(node, syntax.Link):
            self._apply(node, self._prepare_left(node), free, target)
        elif isinstance(node, syntax.LocalName):
            self._read_local(node, target, node.line)
        elif node.is_nil():
            code.load_nil(target, 1, node.line)
        elif isinstance(node, syntax.Literal):
            code.emit(opcodes.MOVE, target, self._constant(node), 0, FLAG_B, node.line)
        elif isinstance(node, syntax.GlobalName):
            code.emit(opcodes.GETGLOBAL, target, 0, code.constants.string(node.name), 0, node.line)
        elif isinstance(node, syntax.UpvalueName):
            code.emit(opcodes.GETUPVAL, target, 0, node.index, 0, node.line)
        elif isinstance(node, syntax.Logical):
            self._logical(node, target)
        elif isinstance(node, syntax.Unary):
            source = self.register(node.operand, node.own_line)
            code.emit(node.opcode, target, source, 0, 0, node.own_line)
        elif isinstance(node, syntax.Constructor):
            self._table(node, target)
        elif isinstance(node, syntax.Data):
            high, low = node.start // opcodes.MAX_OPERAND, node.start % opcodes.MAX_OPERAND
            code.emit(opcodes.NEWTABLE, target, high, low, FLAG_B, node.own_line)
        elif isinstance(node, syntax.Closure):
            code.emit(opcodes.CLOSURE, target, 0, node.child_index, 0, node.own_line)
        else:
            assert isinstance(node, syntax.Varargs)
            code.emit(opcodes.VARARG, target, 0, 1, 0, node.own_line)
        code.free = free

    def _read_local(self, node, target, line):
        # type: (syntax.LocalName, int, int) -> None
        variable = node.variable
        if variable.captured:
            index = self.code.index_of(variable)
            self.code.emit(opcodes.GETCELL, target, variable.register, index, 0, line)
        else:
            self.code.move(target, variable.register, line)

    def _table(self, node, target):
        # type: (syntax.Constructor, int) -> None
        if not node.fields and not node.is_snapshot:
            self.code.emit(opcodes.NEWTABLE, target, 0, 0, 0, node.first_line)
            return
        table = self.code.free
        self.construct(node)
        self.code.move(target, table, node.line)

    # Chains of operations, which are walked without recursion

    def _prepare_left(self, node):
        # type: (syntax.Link) -> int
        inner = node.left
        if not isinstance(inner, syntax.Link):
            return self._prepare_chain_start(node)
        scratch = self.code.free
        if not isinstance(inner.left, syntax.Link):
            return self.push(inner)
        links = []  # type: List[syntax.Link]
        while isinstance(inner, syntax.Link):
            links.append(inner)
            inner = inner.left
        self.code.touch(scratch + 1)
        left = self._prepare_chain_start(links[-1])
        while links:
            self._apply(links.pop(), left, scratch, scratch)
            self.code.free = scratch + 1
            left = scratch
        return left

    def _prepare_chain_start(self, node):
        # type: (syntax.Link) -> int
        if isinstance(node, syntax.Call) and node.method is None:
            return self.push(node.left)
        if isinstance(node, syntax.Binary) and node.opcode == opcodes.CONCAT:
            return self.push(node.left)
        return self.prepare(node.left)

    def _apply(self, node, left, scratch, target):
        # type: (syntax.Link, int, int, int) -> None
        """The rest of an operation. `scratch` was the first free register before `left`."""
        if isinstance(node, syntax.Index):
            self._index(node, left, target)
        elif isinstance(node, syntax.Call):
            self._finish_call(node, left, scratch, opcodes.CALL, 1)
            self.code.move(target, scratch, node.line)
        elif isinstance(node, syntax.Comparison):
            self._comparison_value(node, left, target)
        else:
            assert isinstance(node, syntax.Binary)
            if node.opcode == opcodes.CONCAT:
                self._concatenate(node, left, target)
            else:
                right = self.operand(node.right, node.own_line)
                left = self.finish(node.left, left, node.own_line)
                self.emit(node.opcode, target, left, right, node.own_line)

    def _index(self, node, table, target):
        # type: (syntax.Index, int, int) -> None
        key = self.operand(node.key, node.line)
        table = self.finish_in_register(node.left, table, node.line)
        if isinstance(node.key, syntax.StringLiteral):
            self.code.emit(opcodes.GETFIELD, target, table, ~key, 0, node.line)
        else:
            self.emit(opcodes.GETINDEX, target, table, key, node.line)

    def store_index(self, table, key_node, key, value, line):
        # type: (int, syntax.Expression, int, int, int) -> None
        """`key` is prepared, and the others are finished."""
        if isinstance(key_node, syntax.StringLiteral):
            self.emit(opcodes.SETFIELD, table, value, ~key, line)
        else:
            self.emit(opcodes.SETINDEX, table, value, self.finish(key_node, key, line), line)

    def _concatenate(self, node, first, target):
        # type: (syntax.Binary, int, int) -> None
        rest = node.right
        line = node.own_line
        while isinstance(rest, syntax.Binary) and rest.opcode == opcodes.CONCAT:
            self.push(rest.left)
            line = rest.own_line
            rest = rest.right
        last = self.push(rest)
        self.code.emit(opcodes.CONCAT, target, first, last, 0, line)

    def call(self, node, opcode, result_count):
        # type: (syntax.Call, int, int) -> None
        """Leaves the results in the free registers."""
        base = self.code.free
        self._finish_call(node, self._prepare_left(node), base, opcode, result_count)

    def _finish_call(self, node, left, base, opcode, result_count):
        # type: (syntax.Call, int, int, int, int) -> None
        code = self.code
        if node.method is not None:
            line = node.left.line
            receiver = self.finish_in_register(node.left, left, line)
            code.free = base
            code.reserve(2)
            code.emit(opcodes.METHOD, base, receiver, code.constants.string(node.method), 0, line)
        flags = self.push_all(node.arguments)
        argument_count = code.free - base - 1
        self._emit_with_results(opcode, base, argument_count, flags, result_count, node.own_line)
        code.free = base

    # Conditions

    def branch(self, node, truth, label):
        # type: (syntax.Expression, bool, Label) -> None
        """Goes to the label if the node has this truth."""
        self._branch_at(node, truth, label, node.line)

    def _branch_at(self, node, truth, label, line):
        # type: (syntax.Expression, bool, Label, int) -> None
        """`line` is that of the last test, which an enclosing `not`, `and` or `or` may put off."""
        code = self.code
        free = code.free
        if isinstance(node, syntax.Comparison):
            self._compare(node, self._prepare_left(node), truth, label)
        elif isinstance(node, syntax.Logical):
            self._branch_on_logical(node, truth, label, line)
        elif isinstance(node, syntax.Unary) and node.opcode == opcodes.NOT:
            self._branch_at(node.operand, not truth, label, line)
        elif isinstance(node, syntax.Literal):
            if node.truth() == truth:
                code.jump(label, line)
        else:
            self._test(self.register(node, line), truth, label, line)
        code.free = free

    def _test(self, register, truth, label, line):
        # type: (int, bool, Label, int) -> None
        self.code.jump_if(opcodes.TEST, register, 0, FLAG_C if truth else 0, label, line)

    def _branch_on_logical(self, node, truth, label, line):
        # type: (syntax.Logical, bool, Label, int) -> None
        stopped = label if truth == node.stops_at else Label()
        self._branch_on_all_but_last(node, stopped)
        self._branch_at(node.operands[-1], truth, label, line)
        if stopped is not label:
            self.code.place(stopped)

    def _branch_on_all_but_last(self, node, stopped):
        # type: (syntax.Logical, Label) -> None
        for index in range(len(node.operands) - 1):
            self.branch(node.operands[index], node.stops_at, stopped)

    def _compare(self, node, left, truth, label):
        # type: (syntax.Comparison, int, bool, Label) -> None
        line = node.own_line
        opcode = node.opcode
        right = self.operand(node.right, line)
        if left < 0 and right >= 0:
            left, right = right, left
            opcode = _mirrored(opcode)
        else:
            left = self.finish_in_register(node.left, left, line)
        flags = FLAG_C if truth != node.negated else 0
        if right < 0:
            self.code.jump_if(opcode, left, ~right, flags | FLAG_B, label, line)
        else:
            self.code.jump_if(opcode, left, right, flags, label, line)

    def _comparison_value(self, node, left, target):
        # type: (syntax.Comparison, int, int) -> None
        holds = Label()
        done = Label()
        self._compare(node, left, True, holds)
        self._load_boolean(target, False, node.line)
        self.code.jump(done, node.line)
        self.code.place(holds)
        self._load_boolean(target, True, node.line)
        self.code.place(done)

    def _load_boolean(self, target, value, line):
        # type: (int, bool, int) -> None
        constant = self.code.constants.keyword(wrap_bool(value))
        self.code.emit(opcodes.MOVE, target, constant, 0, FLAG_B, line)

    def _logical(self, node, target):
        # type: (syntax.Logical, int) -> None
        done = Label()
        self._deliver_all_but_last(node, target, done)
        self.evaluate(node.operands[-1], target)
        self.code.place(done)

    def _deliver_all_but_last(self, node, target, done):
        # type: (syntax.Logical, int, Label) -> None
        for index in range(len(node.operands) - 1):
            operand = node.operands[index]
            self._deliver_if(operand, node.stops_at, target, done, operand.line)

    def _deliver_if(self, node, truth, target, done, line):
        # type: (syntax.Expression, bool, int, Label, int) -> None
        """If the node has this truth, puts its value in the target and goes to `done`."""
        code = self.code
        otherwise = Label()
        if isinstance(node, syntax.Logical):
            if truth == node.stops_at:
                self._deliver_all_but_last(node, target, done)
            else:
                self._branch_on_all_but_last(node, otherwise)
            self._deliver_if(node.operands[-1], truth, target, done, line)
        elif isinstance(node, syntax.Literal):
            if node.truth() == truth:
                self.evaluate(node, target)
                code.jump(done, line)
        elif isinstance(node, syntax.Comparison):
            self.branch(node, not truth, otherwise)
            self._load_boolean(target, truth, node.own_line)
            code.jump(done, node.own_line)
        elif target == code.free:
            self.evaluate(node, target)
            self._test(target, truth, done, line)
        else:
            free = code.free
            source = self.register(node, line)
            code.free = free
            if source == target:
                self._test(source, truth, done, line)
            else:
                self._test(source, not truth, otherwise, line)
                code.move(target, source, line)
                code.jump(done, line)
        code.place(otherwise)


def _mirrored(opcode):
    # type: (int) -> int
    """The same comparison with its operands exchanged."""
    if opcode == opcodes.LT:
        return opcodes.GT
    if opcode == opcodes.GT:
        return opcodes.LT
    if opcode == opcodes.LE:
        return opcodes.GE
    if opcode == opcodes.GE:
        return opcodes.LE
    return opcode
