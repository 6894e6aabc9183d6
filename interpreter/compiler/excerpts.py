"""The text of one function, apart from its chunk."""
from typing import List

from rpython.rlib.rstring import StringBuilder

from interpreter.bytecode.prototype import Prototype, Source
from interpreter.compiler import tokens
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.lexer import Lexer
from interpreter.compiler.parser import Parser


class Excerpt(object):
    """`text` is a chunk if `first_line` is 0. Otherwise it runs from the parenthesis before the
    parameters to `end`. It starts on `text_line`.
    """

    def __init__(self, text, chunk_name, first_line, text_line, is_method, upvalue_names):
        # type: (str, str, int, int, bool, List[str]) -> None
        self.text = text
        self.chunk_name = chunk_name
        self.first_line = first_line
        self.text_line = text_line
        self.is_method = is_method
        self.upvalue_names = upvalue_names

    def compile(self, dialect):
        # type: (Dialect) -> Prototype
        """Raises CompileError."""
        source = Source(self.text, self.chunk_name, short_name(self.chunk_name),
                        dialect.follows_luajit, self.text_line)
        parser = Parser(source, dialect.may_pack_data)
        if self.first_line == 0:
            return parser.chunk()
        return parser.lone_function(self.is_method, self.first_line, self.upvalue_names)


def excerpt_of(prototype):
    # type: (Prototype) -> Excerpt
    extent, source = prototype.extent, prototype.source
    start, end = extent.start, extent.end
    assert 0 <= start <= end
    return Excerpt(_without_comments(source.text[start:end], source.follows_luajit), source.name,
                   prototype.first_line, extent.line, extent.is_method,
                   [upvalue.variable.name for upvalue in prototype.upvalues])


def _without_comments(text, follows_luajit):
    # type: (str, bool) -> str
    """Nor indentation. Each token stays on its line."""
    lexer = Lexer(text, "", follows_luajit)
    kept = StringBuilder()
    while True:
        end, line = lexer.position, lexer.line
        lexer.skip_blanks()
        if lexer.line > line:
            kept.append_multiple_char("\n", lexer.line - line)
        elif lexer.position > end:
            kept.append(" ")
        lexer.advance()
        if lexer.token == tokens.EOF:
            return kept.build()
        start, end = lexer.start, lexer.position
        assert 0 <= start <= end
        kept.append_slice(text, start, end)
