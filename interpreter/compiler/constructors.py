"""Bytecode for table constructors."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.emitter import Emitter
from interpreter.compiler.expressions import ExpressionCompiler
from interpreter.objects.tables.scattered_part import MAX_NODES

ITEMS_PER_BATCH = 50


class ConstructorCompiler(ExpressionCompiler):
    """`record_registers` bounds the registers that may hold the fields of a NEWRECORD."""

    def __init__(self, code, record_registers):
        # type: (Emitter, int) -> None
        ExpressionCompiler.__init__(self, code)
        self.record_registers = record_registers

    def construct(self, node):
        # type: (syntax.Constructor) -> None
        code = self.code
        table = code.free
        fields = node.fields
        if 0 < node.item_count == len(fields) <= ITEMS_PER_BATCH:
            self._list(node)
        else:
            size = _record_size(
                fields, min(opcodes.MAX_RECORD_FIELDS, self.record_registers - table))
            if size > 0:
                self._record(node, size)
            else:
                code.reserve(1)
                code.emit(opcodes.NEWTABLE, table, _closed_item_count(node), _node_count(node), 0,
                          node.first_line)
            code.free = table + 1
            self._fill(node, size, table)
        code.free = table + 1
        if node.is_snapshot:
            code.emit(opcodes.SNAPSHOT, table, 0, 0, 0, node.last_line)

    def _visit_first_line(self, node):
        # type: (syntax.Constructor) -> None
        """lua5.1 makes the table first, so line hooks and coverage tools expect to see its line."""
        code = self.code
        line = node.first_line
        if line != node.last_line and not (code.lines and code.lines[-1] == line):
            code.touch(code.free + 1)
            code.emit(opcodes.LOADNIL, code.free, 1, 0, 0, line)

    def _list(self, node):
        # type: (syntax.Constructor) -> None
        table = self.code.free
        count = len(node.fields)
        self._visit_first_line(node)
        for index in range(count - 1):
            self.push(node.fields[index].value)
        flags = self.push_last(node.fields[-1].value)
        self.code.emit(opcodes.NEWLIST, table, count, 0, flags, node.last_line)

    def _record(self, node, size):
        # type: (syntax.Constructor, int) -> None
        code = self.code
        table = code.free
        self._visit_first_line(node)
        for index in range(size):
            self.push(node.fields[index].value)
        first_key = len(code.constants.values)
        for index in range(size):
            code.constants.append_string(_name_of(node.fields[index]))
        code.emit(opcodes.NEWRECORD, table, size, first_key, 0, node.fields[size - 1].value.line)

    def _fill(self, node, first_field, table):
        # type: (syntax.Constructor, int, int) -> None
        """Positional items wait in the registers above the table until a batch is full."""
        code = self.code
        stored = 0
        flags = 0
        for index in range(first_field, len(node.fields)):
            field = node.fields[index]
            if field.key is not None:
                self._store_field(field, table)
            elif index == len(node.fields) - 1:
                flags = self.push_last(field.value)
            elif self.push(field.value) == table + ITEMS_PER_BATCH:
                code.emit(opcodes.SETLIST, table, ITEMS_PER_BATCH, stored, 0, field.value.line)
                code.free = table + 1
                stored += ITEMS_PER_BATCH
        waiting = code.free - table - 1
        if waiting + stored > 0:
            code.emit(opcodes.SETLIST, table, waiting, stored, flags | opcodes.FLAG_C,
                      node.last_line)

    def _store_field(self, field, table):
        # type: (syntax.Field, int) -> None
        free = self.code.free
        line = field.value.line
        key = self.prepare(field.key)
        self.store_index(table, field.key, key, self.operand(field.value, line), line)
        self.code.free = free


def _name_of(field):
    # type: (syntax.Field) -> str
    """The key if it is a constant string, and otherwise None."""
    key = field.key
    return key.text if isinstance(key, syntax.StringLiteral) else None


def _record_size(fields, limit):
    # type: (List[syntax.Field], int) -> int
    """How many of the leading fields have distinct names."""
    size = 0
    while size < len(fields) and size < limit:
        name = _name_of(fields[size])
        if name is None:
            break
        for earlier in range(size):
            if _name_of(fields[earlier]) == name:
                return size
        size += 1
    return size


def _node_count(node):
    # type: (syntax.Constructor) -> int
    """How many keys to reserve nodes for. None if the numerals among them could be a list."""
    keyed_count = len(node.fields) - node.item_count
    if keyed_count > MAX_NODES:
        return 0
    numerals = []  # type: List[float]
    for field in node.fields:
        key = field.key
        if isinstance(key, syntax.NumberLiteral) and key.value > 0:
            numerals.append(key.value)
    for numeral in numerals:
        if numeral > len(numerals):
            return keyed_count
    return 0


def _closed_item_count(node):
    # type: (syntax.Constructor) -> int
    if node.fields and node.fields[-1].key is None and node.fields[-1].value.is_open():
        return node.item_count - 1
    return node.item_count
