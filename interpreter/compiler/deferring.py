"""Compiles the inner functions of a dump only when they are needed.

A dump has an outline of each, which is all that the function around it needs. Outlines are not
trusted: one that does not fit the text is an error, when its function is compiled at the latest.
"""
from typing import List

from interpreter.bytecode.prototype import Extent, Prototype, Source, Upvalue, Variable
from interpreter.compiler.errors import CompileError
from interpreter.compiler.parser import Parser
from interpreter.objects import c_errno
from interpreter.objects.errors import LuaError
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import W_Root

_NO_NUMBERS = []  # type: List[int]
_NO_CONSTANTS = []  # type: List[W_Root]
_NO_CHILDREN = []  # type: List[Prototype]
_NO_VARIABLES = []  # type: List[Variable]


class Outline(object):
    """Of the function in text[start:end]. In a list, the next `inner_count` are inside it."""

    def __init__(self, start, end, last_line, inner_count, upvalue_names):
        # type: (int, int, int, int, List[str]) -> None
        self.start = start
        self.end = end
        self.last_line = last_line
        self.inner_count = inner_count
        self.upvalue_names = upvalue_names


class DeferringParser(Parser):
    def __init__(self, source, may_pack_data, outlines):
        # type: (Source, bool, List[Outline]) -> None
        Parser.__init__(self, source, may_pack_data)
        self.outlines = outlines
        self.next_outline = 0

    def inner_function(self, is_method, line):
        # type: (bool, int) -> Prototype
        lexer, index = self.lexer, self.next_outline
        if index >= len(self.outlines):
            raise self._bad_outline()
        outline = self.outlines[index]
        if outline.start != lexer.start or not (
                0 <= outline.last_line - lexer.line <= outline.end - outline.start):
            raise self._bad_outline()
        function = self._open_function(line, is_method)
        function.extent.end = outline.end
        for name in outline.upvalue_names:
            self.scope.resolve(name)
        if len(function.upvalues) != len(outline.upvalue_names):
            raise self._bad_outline()
        self.scope = self.scope.outer
        self.next_outline = index + 1 + outline.inner_count
        lexer.position, lexer.line = outline.end, outline.last_line
        lexer.advance()
        return _Deferred(self, index, function.upvalues[:], line, function.extent)

    def deferred_function(self, deferred):
        # type: (_Deferred) -> Prototype
        lexer, extent = self.lexer, deferred.extent
        self.level, self.next_outline = deferred.level, deferred.index + 1
        lexer.position, lexer.line = extent.start, extent.line
        lexer.advance()
        # An empty function around it, so that any name but those of its upvalues is a global.
        self._open_function(0, False)
        function = self._open_function(deferred.first_line, extent.is_method)
        for upvalue in deferred.upvalues:
            function.upvalues.append(upvalue)
        prototype = self._parameters_and_body(function)
        if prototype.extent.end != extent.end or prototype.last_line != deferred.last_line:
            raise self._bad_outline()
        return prototype

    def _bad_outline(self):
        # type: () -> CompileError
        return self.lexer.error("bad outline in precompiled chunk")


class _Deferred(Prototype):
    def __init__(self, parser, index, upvalues, first_line, extent):
        # type: (DeferringParser, int, List[Upvalue], int, Extent) -> None
        Prototype.__init__(
            self, parser.source, _NO_NUMBERS, _NO_NUMBERS, _NO_CONSTANTS, _NO_CHILDREN, upvalues,
            _NO_VARIABLES, 0, 0, True, False, False, first_line, parser.outlines[index].last_line,
            extent)
        self.outlines = parser.outlines
        self.index = index
        self.level = parser.level
        self.result = None  # type: Prototype

    def compiled(self):
        # type: () -> Prototype
        if self.result is None:
            self.result = _compile(self)
        return self.result


@c_errno.preserved
def _compile(deferred):
    # type: (_Deferred) -> Prototype
    try:
        parser = DeferringParser(deferred.source, False, deferred.outlines)
        return parser.deferred_function(deferred)
    except CompileError as error:
        raise LuaError(wrap_string(error.message))
