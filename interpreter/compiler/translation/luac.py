"""The chunks of luac 5.1, of either byte order and word size."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.errors import BadDump
from interpreter.compiler.parser import MAX_SYNTAX_LEVELS
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.decoding import Decoder
from interpreter.compiler.translation.instructions import (
    NO_OPERANDS, ForeignSource, Function, Instruction, Local, Template, check)
from interpreter.compiler.translation.reading import Reader, as_line, as_number, incompatible
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.values import wrap_bool

SIGNATURE = "\x1bLua"
VERSION = 0x51
NIL, BOOLEAN, NUMBER, STRING = 0, 1, 3, 4
HAS_ARG, FILLS_ARG = 1, 4

(MOVE, LOADK, LOADBOOL, LOADNIL, GETUPVAL, GETGLOBAL, GETTABLE, SETGLOBAL, SETUPVAL, SETTABLE,
 NEWTABLE, SELF, ADD, SUB, MUL, DIV, MOD, POW, UNM, NOT, LEN, CONCAT, JMP, EQ, LT, LE, TEST,
 TESTSET, CALL, TAILCALL, RETURN, FORLOOP, FORPREP, TFORLOOP, SETLIST, CLOSE, CLOSURE,
 VARARG) = range(38)
FIRST_CONSTANT = 256
JUMP_BIAS = (1 << 17) - 1
ITEMS_PER_BATCH = 50


def read_chunk(data, follows_luajit):
    # type: (str, bool) -> Function
    return _ChunkReader(data, follows_luajit).chunk()


class _Function(Function):
    def __init__(self, source, start):
        # type: (ForeignSource, int) -> None
        Function.__init__(self, source, start)
        self.missing_name = "?"
        self.constants = []  # type: List[syntax.Expression]

    def decode(self):
        # type: () -> List[Instruction]
        return _Decoder(self).decode()


class _ChunkReader(Reader):
    def __init__(self, data, follows_luajit):
        # type: (str, bool) -> None
        Reader.__init__(self, data)
        self.follows_luajit = follows_luajit
        self.int_size = self.length_size = 0
        self.header = ""

    def chunk(self):
        # type: () -> Function
        self.skip(len(SIGNATURE))
        version = self.byte()
        if version != VERSION:
            raise incompatible("Lua %d.%d" % (version >> 4, version & 15))
        variant, order = self.byte(), self.byte()
        self.int_size, self.length_size = self.byte(), self.byte()
        # The sizes of an instruction and a number, and whether numbers are integers.
        if (self.text(3) != "\4\x08\0" or variant != 0 or order > 1 or
                self.int_size not in (4, 8) or self.length_size not in (4, 8)):
            raise BadDump("bad header")
        self.is_big_endian, self.header = order == 0, self.since(0)
        return self._function(None, 1)

    def _int(self):
        # type: () -> int
        return self.unsigned(self.int_size)

    def _count(self):
        # type: () -> int
        return self.as_count(self._int())

    def _string(self):
        # type: () -> str
        """None if it is left out."""
        size = self.as_count(self.unsigned(self.length_size))
        if size == 0:
            return None
        text = self.text(size - 1)
        self.skip(1)
        return text

    def _name(self):
        # type: () -> str
        name = self._string()
        return "?" if name is None else before_zero_byte(name)

    def _source(self, outer):
        # type: (ForeignSource) -> ForeignSource
        start, name = self.position, self._string()
        if name is None and outer is not None:
            return outer
        name = "=?" if name is None else before_zero_byte(name)
        return ForeignSource(name, short_name(name), self.follows_luajit, self.data,
                             self.header + self.since(start), "")

    def _function(self, outer_source, level):
        # type: (ForeignSource, int) -> Function
        check(level <= MAX_SYNTAX_LEVELS)
        source = self._source(outer_source)
        function = _Function(source, self.position)
        function.first_line, function.last_line = as_line(self._int()), as_line(self._int())
        function.upvalue_count, function.parameter_count = self.byte(), self.byte()
        varargs = self.byte()
        function.is_vararg, function.has_arg = varargs != 0, bool(varargs & HAS_ARG)
        function.fills_arg = function.has_arg and bool(varargs & FILLS_ARG)
        self.skip(1)  # the size of its frame
        function.words = [self.unsigned(4) for _ in range(self._count())]
        function.constants = [self._constant() for _ in range(self._count())]
        function.children = [self._function(source, level + 1) for _ in range(self._count())]
        function.lines = [as_line(self._int()) for _ in range(self._count())]
        check(len(function.lines) == 0 or len(function.lines) == len(function.words))
        function.locals = [
            Local(self._name(), self._int(), self._int()) for _ in range(self._count())]
        function.upvalue_names = [self._name() for _ in range(self._count())]
        function.extent.end = self.position
        return function

    def _constant(self):
        # type: () -> syntax.Expression
        tag = self.byte()
        if tag == NIL:
            return syntax.KeywordLiteral(None)
        if tag == BOOLEAN:
            return syntax.KeywordLiteral(wrap_bool(self.byte() != 0))
        if tag == NUMBER:
            return syntax.NumberLiteral(as_number(self.unsigned(8)))
        text = self._string() if tag == STRING else None
        if text is None:
            raise BadDump("bad constant")
        return syntax.StringLiteral(text)


class _Decoder(Decoder):
    def __init__(self, function):
        # type: (_Function) -> None
        Decoder.__init__(self, function)
        self.constants = function.constants
        self.templates = [None] * FIRST_CONSTANT  # type: List[Template]  # the last in each slot

    def decode_word(self, word):
        # type: (int) -> None
        code, a, b, c = word & 63, word >> 6 & 255, word >> 23, word >> 14 & 511
        if code <= SELF:
            self._move(code, a, b, c, word >> 14)
        elif code <= POW:
            self.value(kinds.BINARY, a, [self._operand(b), self._operand(c)],
                       opcodes.ADD + code - ADD)
        elif code <= LEN:
            self.value(kinds.UNARY, a, [self.slot(b)], opcodes.NEGATE + code - UNM)
        elif code == CONCAT:
            self.concatenate(a, b, c)
        elif code == JMP or code == FORPREP:
            self.jump(self._target(word))
        elif code <= LE:
            self.test(opcodes.EQ + code - EQ, [self._operand(b), self._operand(c)], a != 0,
                      self._next_jump())
        elif code == TEST:
            self.test(opcodes.TEST, [self.slot(a)], c != 0, self._next_jump())
        elif code == TESTSET:
            self.test_and_copy(a, b, c != 0, self._next_jump())
        elif code == CALL:
            self.several(kinds.CALL, a, c - 1, self._list(a, b, 1))
        elif code == TAILCALL:
            self.tail_call(a, self._list(a, b, 1))
            check(self.next_word() & 63 == RETURN)
        elif code == RETURN:
            self.add(kinds.RETURN, self._list(a, b, 0))
        elif code == FORLOOP:
            self.close_loop(opcodes.FORPREP, a, 1, self._target(word))
        elif code == TFORLOOP:
            self.close_loop(opcodes.EACHPREP, a, c, self._next_jump())
        elif code == SETLIST:
            self._store_list(a, b, c if c != 0 else self.next_word())
        elif code == CLOSE:
            self.close(a)
        elif code == CLOSURE:
            self._closure(a, word >> 14)
        else:
            check(code == VARARG)
            self.several(kinds.VARARG, a, b - 1, NO_OPERANDS)

    def _move(self, code, a, b, c, wide):
        # type: (int, int, int, int, int) -> None
        if code == MOVE:
            self.copy(a, self.slot(b))
        elif code == LOADK:
            self.copy(a, self._constant(wide))
        elif code == LOADBOOL:
            self.copy(a, self.here(syntax.KeywordLiteral(wrap_bool(b != 0))))
            if c != 0:
                self.jump(self.pc + 1)
        elif code == LOADNIL:
            self.clear(a, b)
        elif code == GETUPVAL:
            self.copy(a, self.upvalue(b))
        elif code == GETGLOBAL:
            self.copy(a, self.global_named(self._constant(wide)))
        elif code == GETTABLE:
            self.value(kinds.INDEX, a, [self.slot(b), self._operand(c)])
        elif code == SETGLOBAL:
            self.add(kinds.STORE, [self.global_named(self._constant(wide)), self.slot(a)])
        elif code == SETUPVAL:
            self.add(kinds.STORE, [self.upvalue(b), self.slot(a)])
        elif code == SETTABLE:
            self.add(kinds.STORE_INDEX, [self.slot(a), self._operand(b), self._operand(c)])
        elif code == NEWTABLE:
            template = self.templates[a] = Template(b > 0, _size(c))
            template.stores_batches = True
            self.value(kinds.TABLE, a, NO_OPERANDS).template = template
        else:
            name = self._method_name(c)
            self.add(kinds.METHOD, [self.slot(b), name]).results = self.results(a, 2)

    def _method_name(self, number):
        # type: (int) -> syntax.Expression
        """One of many constants is first loaded, above two slots that have no values yet."""
        if number >= FIRST_CONSTANT:
            return self._operand(number)
        check(len(self.instructions) > 0)
        load = self.instructions[-1]
        check(load.kind == kinds.COPY and load.writes(number))
        name = load.operands[0]
        load.erase()
        return name

    def _constant(self, index):
        # type: (int) -> syntax.Expression
        check(index < len(self.constants))
        constant = self.constants[index]
        if isinstance(constant, syntax.StringLiteral):
            return self.here(syntax.StringLiteral(constant.text))
        if isinstance(constant, syntax.NumberLiteral):
            return self.here(syntax.NumberLiteral(constant.value))
        assert isinstance(constant, syntax.KeywordLiteral)
        return self.here(syntax.KeywordLiteral(constant.w_value))

    def _operand(self, number):
        # type: (int) -> syntax.Expression
        if number >= FIRST_CONSTANT:
            return self._constant(number - FIRST_CONSTANT)
        return self.slot(number)

    def _target(self, word):
        # type: (int) -> int
        return self.pc + (word >> 14) - JUMP_BIAS

    def _next_jump(self):
        # type: () -> int
        word = self.next_word()
        check(word & 63 == JMP)
        return self._target(word)

    def _list(self, first, size, leader_count):
        # type: (int, int, int) -> List[syntax.Expression]
        """`size` is one more than the values after the leader, or 0 for all up to an open one."""
        if size > 0:
            return self.slots(first, leader_count + size - 1)
        check(len(self.instructions) > 0 and self.instructions[-1].is_open)
        last = self.instructions[-1].results[0].number
        check(last >= first + leader_count)
        return self.slots(first, last - first + 1)

    def _store_list(self, table, count, batch):
        # type: (int, int, int) -> None
        check(self.templates[table] is not None)
        self.templates[table].batch_count += 1
        operands = self._list(table, count + int(count > 0), 1)
        self.add(kinds.STORE_LIST, operands).number = (batch - 1) * ITEMS_PER_BATCH + 1

    def _closure(self, result, child):
        # type: (int, int) -> None
        check(child < len(self.function.children))
        upvalues = []  # type: List[syntax.Expression]
        for _ in range(self.function.children[child].upvalue_count):
            word = self.next_word()
            check(word & 63 == MOVE or word & 63 == GETUPVAL)
            upvalues.append(
                self.slot(word >> 23) if word & 63 == MOVE else self.upvalue(word >> 23))
        self.closure(result, child, upvalues)


def _size(code):
    # type: (int) -> int
    """It has three bits of mantissa."""
    return code if code < 8 else (code & 7 | 8) << ((code >> 3) - 1 & 31)
