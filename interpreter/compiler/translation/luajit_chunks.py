"""The chunks of LuaJIT 2.1: stripped or not, of either byte order and frame layout."""
from typing import List

from rpython.rlib.listsort import make_timsort_class
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.compiler import syntax
from interpreter.compiler.cdata_literals import ImaginaryLiteral, IntegerLiteral
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.errors import BadDump
from interpreter.compiler.translation.instructions import (
    ForeignSource, Function, Local, Template, check)
from interpreter.compiler.translation.luajit_code import Constant, LuaJitFunction, keyword
from interpreter.compiler.translation.reading import Reader, as_line, as_number, incompatible
from interpreter.objects.strings.text_search import before_zero_byte

SIGNATURE = "\x1bLJ"
VERSION = 2
BIG_ENDIAN, STRIPPED, HAS_CDATA, WIDE_FRAMES = 1, 2, 4, 8
IS_VARARG = 2
# The kinds of a function's constants, and of a template's. From STRING on, they tell a length.
CHILD, TABLE, INT64, UINT64, COMPLEX, STRING = range(6)
NIL, FALSE, TRUE, INTEGER, NUMBER = range(5)
HIDDEN_NAMES = ["", "(for index)", "(for limit)", "(for step)", "(for generator)", "(for state)",
                "(for control)"]


def read_chunk(data, chunk_name, follows_luajit):
    # type: (str, str, bool) -> Function
    """`chunk_name` serves if it is stripped."""
    return _ChunkReader(data).chunk(chunk_name, follows_luajit)


def _name_of(field):
    # type: (syntax.Field) -> str
    key = field.key
    assert isinstance(key, syntax.StringLiteral)
    return key.text


_ByName = make_timsort_class(lt=lambda left, right: _name_of(left) < _name_of(right))


def _signed(word):
    # type: (int) -> float
    return float(word - (word >> 31 << 32))


class _ChunkReader(Reader):
    def __init__(self, data):
        # type: (str) -> None
        Reader.__init__(self, data)
        self.flags = 0
        # Functions come before the one that they are in.
        self.waiting = []  # type: List[LuaJitFunction]

    def chunk(self, name, follows_luajit):
        # type: (str, bool) -> Function
        self.skip(len(SIGNATURE))
        version = self.byte()
        if version != VERSION:
            raise incompatible("LuaJIT 2.0" if version == 1 else "version %d" % version)
        self.flags = self._number()
        if self.flags & ~(BIG_ENDIAN | STRIPPED | HAS_CDATA | WIDE_FRAMES):
            raise BadDump("bad header")
        self.is_big_endian = bool(self.flags & BIG_ENDIAN)
        if not self.flags & STRIPPED:
            name = before_zero_byte(self.text(self._number()))
        elif name.startswith(SIGNATURE):
            name = "=?"
        source = ForeignSource(
            name, short_name(name), follows_luajit, self.data, self.since(0), "\0")
        while True:
            start, size = self.position, self._count()
            if size == 0:
                check(len(self.waiting) == 1)
                return self.waiting[0]
            end = self.position + size
            function = self._function(source, start)
            function.extent.end = end
            check(self.position == end)
            self.waiting.append(function)

    def _number(self, bits=32):
        # type: (int) -> int
        """Seven bits in each byte, the lowest first."""
        value = 0
        for shift in range(0, bits, 7):
            byte = self.byte()
            value |= (byte & 127) << shift
            if byte < 128:
                return value & ((1 << bits) - 1)
        raise BadDump("bad constant")

    def _count(self):
        # type: () -> int
        return self.as_count(self._number())

    def _double_word(self, low):
        # type: (int) -> int
        return intmask(r_uint(self._number()) << 32 | r_uint(low))

    def _function(self, source, start):
        # type: (ForeignSource, int) -> LuaJitFunction
        function = LuaJitFunction(source, start, bool(self.flags & WIDE_FRAMES))
        function.is_vararg, function.parameter_count = bool(self.byte() & IS_VARARG), self.byte()
        self.skip(1)  # the size of its frame
        function.upvalue_count = self.byte()
        object_count, number_count, word_count = self._count(), self._count(), self._count()
        has_names = not self.flags & STRIPPED and self._number() > 0
        if has_names:
            function.first_line = as_line(self._number())
            function.last_line = as_line(function.first_line + self._number())
        function.words = [self.unsigned(4) for _ in range(word_count)]
        function.upvalue_places = [self.unsigned(2) for _ in range(function.upvalue_count)]
        function.objects = [self._object(function) for _ in range(object_count)]
        function.objects.reverse()
        function.numbers = [self._numeral() for _ in range(number_count)]
        if has_names:
            self._debug_information(function)
        return function

    def _numeral(self):
        # type: () -> float
        """The lowest bit says whether it is a double."""
        low = self._number(33)
        return as_number(self._double_word(low >> 1)) if low & 1 else _signed(low >> 1)

    def _object(self, function):
        # type: (LuaJitFunction) -> Constant
        constant, kind = Constant(), self._number()
        if kind >= STRING:
            constant.text = self.text(kind - STRING)
        elif kind == CHILD:
            check(len(self.waiting) > 0)
            constant.child = len(function.children)
            function.children.append(self.waiting.pop())
            function.extent.start = function.children[-1].extent.start
        elif kind == TABLE:
            constant.template = self._template()
        else:
            function.source.has_cdata = True
            word = self._double_word(self._number())
            if kind == COMPLEX:
                check(word == 0)
                constant.cdata = ImaginaryLiteral(as_number(self._double_word(self._number())))
            else:
                constant.cdata = IntegerLiteral(word, kind == INT64)
        return constant

    def _template(self):
        # type: () -> Template
        """A field that is nil only keeps a place. Names are in the order of a random hash, and are
        sorted so that like constructors give one shape."""
        item_count, field_count = self._count(), self._count()
        template = Template(True, 0)
        others = []  # type: List[syntax.Field]
        for index in range(item_count):
            item = self._literal()
            if index > 0:
                template.items.append(item)
            elif not item.is_nil():
                others.append(syntax.Field(syntax.NumberLiteral(0.0), item))
        for _ in range(field_count):
            key, value = self._literal(), self._literal()
            check(not key.is_nil())
            if value.is_nil():
                template.field_count += 1
            elif isinstance(key, syntax.StringLiteral):
                template.fields.append(syntax.Field(key, value))
            else:
                others.append(syntax.Field(key, value))
        _ByName(template.fields).sort()
        template.fields.extend(others)
        return template

    def _literal(self):
        # type: () -> syntax.Expression
        kind = self._number()
        if kind >= STRING:
            return syntax.StringLiteral(self.text(kind - STRING))
        if kind == INTEGER:
            return syntax.NumberLiteral(_signed(self._number()))
        if kind == NUMBER:
            return syntax.NumberLiteral(as_number(self._double_word(self._number())))
        return keyword(kind)

    def _debug_information(self, function):
        # type: (LuaJitFunction) -> None
        span = function.last_line - function.first_line
        size = 1 if span < 1 << 8 else 2 if span < 1 << 16 else 4
        function.lines = [as_line(function.first_line + self.unsigned(size))
                          for _ in range(len(function.words))]
        function.upvalue_names = [self._name() for _ in range(function.upvalue_count)]
        start = 0
        while True:
            code = self.byte()
            if code == 0:
                return
            name = HIDDEN_NAMES[code] if code < len(HIDDEN_NAMES) else chr(code) + self._name()
            start += self._number()
            # These count a header before the first instruction.
            function.locals.append(
                Local(name, max(start - 1, 0), max(start + self._number() - 1, 0)))

    def _name(self):
        # type: () -> str
        start = self.position
        assert start >= 0
        name = self.text(self.data.find("\0", start) - start)
        self.skip(1)
        return name
