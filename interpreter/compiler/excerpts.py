"""The text of one function, apart from its chunk."""
from typing import List

from rpython.rlib.rstring import StringBuilder

from interpreter.bytecode.prototype import ANY_CDATA, NO_CDATA, Prototype, Source
from interpreter.compiler import tokens
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.deferring import DeferringParser, Outline
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.lexer import Lexer
from interpreter.compiler.parser import Parser


class Excerpt(object):
    """`text` is a chunk if `first_line` is 0. Otherwise it runs from the parenthesis before the
    parameters to `end`. It starts on `text_line`.

    `outlines` are those of all the functions inside it, or None. They hold only for the dialect
    in `follows_luajit`, which decides what is a name and whether `arg` is an upvalue.
    """

    def __init__(self, text, chunk_name, first_line, text_line, is_method, upvalue_names):
        # type: (str, str, int, int, bool, List[str]) -> None
        self.text = text
        self.chunk_name = chunk_name
        self.first_line = first_line
        self.text_line = text_line
        self.is_method = is_method
        self.upvalue_names = upvalue_names
        self.outlines = None  # type: List[Outline]
        self.follows_luajit = self.has_cdata = False

    def compile(self, dialect):
        # type: (Dialect) -> Prototype
        """Raises CompileError."""
        source = Source(self.text, self.chunk_name, short_name(self.chunk_name),
                        dialect.follows_luajit, self.text_line)
        if self.outlines is None or self.follows_luajit != dialect.follows_luajit:
            parser = Parser(source, dialect.may_pack_data)
        else:
            # The runtime must learn of cdata now: a first call may come while it records a trace.
            source.has_cdata = self.has_cdata
            source.literals = ANY_CDATA if self.has_cdata else NO_CDATA
            parser = DeferringParser(source, dialect.may_pack_data, self.outlines)
        if self.first_line == 0:
            return parser.chunk()
        return parser.lone_function(self.is_method, self.first_line, self.upvalue_names)


def excerpt_of(prototype):
    # type: (Prototype) -> Excerpt
    prototype = prototype.compiled()
    extent, source = prototype.extent, prototype.source
    # First, since only compiling shows that the text of a deferred function is all tokens.
    outlines = []  # type: List[Outline]
    _add_outlines(prototype, outlines)
    text = _BareText(source, extent.start, extent.end)
    text.copy_functions(outlines, 0, len(outlines))
    text.copy_up_to(extent.end)
    excerpt = Excerpt(text.kept.build(), source.name, prototype.first_line, extent.line,
                      extent.is_method, _upvalue_names(prototype))
    excerpt.outlines = outlines
    excerpt.follows_luajit, excerpt.has_cdata = source.follows_luajit, text.has_cdata
    return excerpt


def _upvalue_names(prototype):
    # type: (Prototype) -> List[str]
    return [upvalue.variable.name for upvalue in prototype.upvalues]


def _add_outlines(prototype, outlines):
    # type: (Prototype, List[Outline]) -> None
    for child in prototype.children:
        outline = Outline(child.extent.start, child.extent.end, child.last_line, 0,
                          _upvalue_names(child))
        outlines.append(outline)
        first_inner = len(outlines)
        _add_outlines(child.compiled(), outlines)
        outline.inner_count = len(outlines) - first_inner


class _BareText(object):
    """Copies a part of a source without comments or indentation. Each token stays on its line."""

    def __init__(self, source, start, end):
        # type: (Source, int, int) -> None
        assert 0 <= start <= end
        self.lexer = Lexer(source.text[start:end], "", source.follows_luajit)
        self.offset = start
        self.kept = StringBuilder()
        self.has_cdata = False

    def copy_functions(self, outlines, first, stop):
        # type: (List[Outline], int, int) -> None
        """Moves their outlines from places in the source to places in the copy."""
        while first < stop:
            outline = outlines[first]
            self.copy_up_to(outline.start)
            outline.start = self.kept.getlength()
            self.copy_functions(outlines, first + 1, first + 1 + outline.inner_count)
            self.copy_up_to(outline.end)
            outline.end = self.kept.getlength()
            first += 1 + outline.inner_count

    def copy_up_to(self, place):
        # type: (int) -> None
        lexer, stop = self.lexer, place - self.offset
        while lexer.position < stop:
            self._copy_blanks()
            if lexer.position < stop:
                lexer.advance()
                self.has_cdata |= lexer.token == tokens.CDATA
                start, end = lexer.start, lexer.position
                assert 0 <= start <= end
                self.kept.append_slice(lexer.text, start, end)

    def _copy_blanks(self):
        # type: () -> None
        lexer = self.lexer
        end, line = lexer.position, lexer.line
        lexer.skip_blanks()
        if lexer.line > line:
            self.kept.append_multiple_char("\n", lexer.line - line)
        elif lexer.position > end:
            self.kept.append(" ")
