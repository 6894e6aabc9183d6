"""Goes through the instructions once, and gives the generator their statements."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.errors import check_time_limit
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.generating import Generator
from interpreter.compiler.translation.instructions import Instruction, Local, Slot, check
from interpreter.compiler.translation.nodes import (
    Branch, Choice, MethodName, Piece, Receiver, Store, Value)
from interpreter.compiler.translation.pending import Operands, Pending, is_whole
from interpreter.compiler.translation.tables import NewTable
from interpreter.objects.values import w_true


class Rebuilder(object):
    def __init__(self, instructions, generator, is_stripped):
        # type: (List[Instruction], Generator, bool) -> None
        self.instructions = instructions
        self.generator = generator
        self.is_stripped = is_stripped
        self.pending = Pending(generator)
        self.pc = 0

    def rebuild(self):
        # type: () -> None
        scope = None  # type: Local
        falls_in = True
        for pc in range(len(self.instructions)):
            instruction = self.instructions[pc]
            if not instruction.is_reached:
                continue
            check_time_limit()
            self.pc = pc
            if instruction.arrivals > 0:
                self.pending.arrive(instruction, pc, falls_in)
            if instruction.scope is not scope or instruction.is_loop_head:
                self.pending.flush()
            if instruction.is_loop_head:
                self.generator.start_loop(instruction, pc)
            self._instruction(instruction)
            scope, falls_in = instruction.scope, instruction.falls_through()
        self.pending.flush()

    def _instruction(self, instruction):
        # type: (Instruction) -> None
        kind = instruction.kind
        if kind == kinds.NOTHING or kind == kinds.CLOSE:
            pass
        elif kind == kinds.TABLE:
            self._give(instruction, NewTable(instruction, instruction.results[0], self.is_stripped))
        elif kind == kinds.METHOD:
            self._method(instruction)
        elif kind <= kinds.VARARG:
            self._expression(instruction)
        elif kind == kinds.STORE_INDEX:
            self._store_index(instruction)
        elif kind == kinds.STORE_LIST:
            self._store_list(instruction)
        elif kind == kinds.TEST or kind == kinds.JUMP:
            self.pending.push(self._branch(instruction))
            if instruction.target <= self.pc:
                self.pending.flush()
        elif kind == kinds.OPEN_LOOP:
            self.pending.flush()
            self.generator.open_loop(instruction, self._steps_by_one(instruction))
        elif kind == kinds.CLOSE_LOOP:
            self.pending.flush()
            self.generator.close_loop(instruction)
        else:
            operands = self.pending.take(instruction)
            nodes, line = operands.nodes, instruction.line
            if kind == kinds.STORE:
                self._state(operands, syntax.Assignment([nodes[0]], [nodes[1]], line))
            else:
                self._state(operands, syntax.Return(nodes, line))

    def _state(self, operands, statement):
        # type: (Operands, syntax.Statement) -> None
        self.pending.flush()
        self.generator.statement(operands.start, statement)

    # Values

    def _expression(self, instruction):
        # type: (Instruction) -> None
        operands = self.pending.take(instruction)
        node = _node_of(instruction, operands.nodes)
        if instruction.kind != kinds.COPY:
            node.line = instruction.line
        node.parenthesized = not instruction.is_open
        if len(instruction.results) == 1:
            self._give(instruction,
                       Value(operands.start, node, operands.depth + 1, instruction.results[0]))
        else:
            self.pending.flush()
            self.generator.spread(operands.start, node, instruction)

    def _give(self, instruction, value):
        # type: (Instruction, Value) -> None
        if not instruction.declares:
            self.pending.flush()
            self.generator.statement(value.start, syntax.Assignment(
                [value.slot], [value.finished(False)], instruction.line))
            return
        self.pending.push(value)
        if self.instructions[self.pc + 1].top <= value.slot.number:
            self.pending.flush()

    def _method(self, instruction):
        # type: (Instruction) -> None
        operands = self.pending.take(instruction)
        receiver, key = operands.nodes[0], operands.nodes[1]
        callee, argument = instruction.results[0], instruction.results[1]
        check(isinstance(key, syntax.StringLiteral) and instruction.declares and
              not callee.variable.captured and not argument.variable.captured)
        assert isinstance(key, syntax.StringLiteral)
        if not receiver.is_load():
            receiver.line = instruction.line
        name = MethodName(receiver, key.text)
        name.line = instruction.line
        self.pending.push(Value(operands.start, name, operands.depth + 1, callee))
        self.pending.push(Value(instruction, Receiver(), 0, argument))

    # Tables

    def _store_index(self, instruction):
        # type: (Instruction) -> None
        slot, line = instruction.operands[0], instruction.line
        assert isinstance(slot, Slot)
        if slot.number >= instruction.kept:
            operands = self.pending.take(instruction)
            nodes = operands.nodes
            self._state(operands, self.generator.store_into(
                nodes[0], Store(nodes[1], nodes[2], line)))
            return
        operands = self.pending.take(instruction, 1)
        store = Store(operands.nodes[0], operands.nodes[1], line)
        table = self._table_under_items(slot.number, instruction.kept - slot.number - 1)
        if table is None:
            self._state(operands, self.generator.store_into(slot, store))
        else:
            table.stores.append(store)
            self._deepen(table, operands.depth)

    def _table_under_items(self, number, count):
        # type: (int, int) -> NewTable
        """If it is still being built. The `count` slots above it must be its next items."""
        pending, distance = self.pending, 0
        while distance < count and (
                pending.value_at(distance, number + count - distance) is not None):
            distance += 1
        table = pending.value_at(distance, number)
        if not (isinstance(table, NewTable) and table.takes_fields() and
                table.waiting_count + distance == count and (count == 0 or table.batches_left > 0)):
            return None
        for i in range(distance - 1, -1, -1):
            item = pending.value_at(i, number + count - i)
            check(is_whole(item) and not item.slot.variable.captured)
            table.add_waiting(item.finished(False))
            table.depth = max(table.depth, item.depth + 1)
        for _ in range(distance):
            pending.pop()
        return table

    def _store_list(self, instruction):
        # type: (Instruction) -> None
        slot, count = instruction.operands[0], len(instruction.operands) - 1
        assert isinstance(slot, Slot)
        check(instruction.kept <= slot.number + 1)
        table = None  # type: Value
        for distance in range(count + 1):
            table = self.pending.value_at(distance, slot.number)
            if table is not None:
                break
        check(isinstance(table, NewTable) and table.waiting_count <= count)
        assert isinstance(table, NewTable)
        operands = self.pending.take(instruction, 1 + table.waiting_count)
        check(self.pending.value_at(0, slot.number) is table)
        table.store_list(instruction.number, operands.nodes, instruction.line)
        self._deepen(table, operands.depth)

    def _deepen(self, table, depth):
        # type: (NewTable, int) -> None
        table.depth = max(table.depth, depth + 1)
        self.pending.push(self.pending.pop())

    # Control

    def _branch(self, instruction):
        # type: (Instruction) -> Piece
        if instruction.kind == kinds.JUMP:
            return Branch(instruction, syntax.KeywordLiteral(w_true), 0, None, instruction, True)
        slot, truth = instruction.operands[0], instruction.truth
        if instruction.opcode == opcodes.TEST:
            assert isinstance(slot, Slot)
            value = self.pending.value_at(0, slot.number)
            if value is not None and slot.number < instruction.kept and is_whole(value):
                self.pending.pop()
                return Branch(
                    value.start, value.finished(False), value.depth, value.slot, instruction, truth)
        operands = self.pending.take(instruction)
        node = operands.nodes[0]
        if instruction.opcode != opcodes.TEST:
            opcode, other = instruction.opcode, operands.nodes[1]
            if operands.are_swapped:
                opcode, node, other = opcode - opcodes.LT + opcodes.GT, other, node
            node = syntax.Comparison(opcode, False, node, other, instruction.line)
        return Branch(operands.start, node, operands.depth + 1, None, instruction, truth)

    def _steps_by_one(self, opening):
        # type: (Instruction) -> bool
        if self.pc == 0 or opening.arrivals > 0 or opening.is_loop_head:
            return False
        last = self.instructions[self.pc - 1]
        if last.kind != kinds.COPY or not last.writes(opening.number + 2):
            return False
        step = last.operands[0]
        return isinstance(step, syntax.NumberLiteral) and step.value == 1.0


def _node_of(instruction, operands):
    # type: (Instruction, List[syntax.Expression]) -> syntax.Expression
    kind, line, first = instruction.kind, instruction.line, operands[0] if operands else None
    if kind == kinds.COPY:
        if isinstance(first, Slot) and first.variable.captured:
            # As an operand, a name would be read only when its operation runs.
            return Choice.of([], first)
        return first
    if kind == kinds.INDEX:
        return syntax.Index(first, operands[1])
    if kind == kinds.UNARY:
        return syntax.Unary(instruction.opcode, first, line)
    if kind == kinds.BINARY:
        node = operands[-1]
        for i in range(len(operands) - 2, -1, -1):
            node = syntax.Binary(instruction.opcode, operands[i], node, line)
        return node
    if kind == kinds.CLOSURE:
        return syntax.Closure(instruction.number, line)
    if kind == kinds.VARARG:
        return syntax.Varargs(line)
    if isinstance(first, MethodName):
        check(len(operands) > 1 and isinstance(operands[1], Receiver))
        return syntax.Call(first.receiver, first.name, operands[2:], line)
    return syntax.Call(first, None, operands[1:], line)
