"""Constructors of nothing but literals, in a large data file.

A syntax tree and bytecode would take several times the memory of the tables. So the parser only
checks such a constructor, and the instruction that stands for it reads the source again.
"""
from typing import Dict, List

from interpreter.bytecode.prototype import Source
from interpreter.compiler import tokens
from interpreter.compiler.constructors import ITEMS_PER_BATCH
from interpreter.compiler.lexer import Lexer
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int, wrap_number
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, w_false, w_true

# Smaller chunks may be run many times, which bytecode does faster.
MIN_SOURCE_BYTES = 512 << 10
# Equal strings that lie near each other share one object.
RECENT_STRINGS = 1024
MAX_SHARED_LENGTH = 64


class DataChecker(object):
    def __init__(self, lexer):
        # type: (Lexer) -> None
        self.lexer = lexer
        # Where constructors start that have failed as parts of others.
        self.failures = {}  # type: Dict[int, None]

    def skip(self, levels):
        # type: (int) -> bool
        """At an opening brace. Passes the constructor if it is data, and else stays there."""
        lexer = self.lexer
        start, line, last_line = lexer.start, lexer.line, lexer.last_line
        if start not in self.failures and self._table(levels):
            return True
        del self.failures[start]
        lexer.return_to_brace(start, line, last_line)
        return False

    def _accept(self, token):
        # type: (int) -> bool
        if self.lexer.token != token:
            return False
        self.lexer.advance()
        return True

    def _table(self, levels):
        # type: (int) -> bool
        start = self.lexer.start
        self.lexer.advance()
        while not self._accept(tokens.CLOSE_BRACE):
            if levels < 2 or not (self._key() and self._value(levels) and self._separator()):
                self.failures[start] = None
                return False
        return True

    def _key(self):
        # type: () -> bool
        if self._accept(tokens.OPEN_BRACKET):
            return (self._scalar() and self._accept(tokens.CLOSE_BRACKET) and
                    self._accept(tokens.ASSIGN))
        return not self._accept(tokens.NAME) or self._accept(tokens.ASSIGN)

    def _value(self, levels):
        # type: (int) -> bool
        if self.lexer.token == tokens.OPEN_BRACE:
            return self._table(levels - 1)
        return self._accept(tokens.NIL) or self._scalar()

    def _scalar(self):
        # type: () -> bool
        if self._accept(tokens.MINUS):
            return self._accept(tokens.NUMBER)
        return (self._accept(tokens.NUMBER) or self._accept(tokens.STRING) or
                self._accept(tokens.TRUE) or self._accept(tokens.FALSE))

    def _separator(self):
        # type: () -> bool
        return (self.lexer.token == tokens.CLOSE_BRACE or self._accept(tokens.COMMA) or
                self._accept(tokens.SEMICOLON))


class _Strings(object):
    def __init__(self):
        # type: () -> None
        self.recent = [None] * RECENT_STRINGS  # type: List[W_String]

    def wrap(self, text):
        # type: (str) -> W_String
        w_string = wrap_string(text)
        if len(text) <= MAX_SHARED_LENGTH:
            place = w_string.hash() & (RECENT_STRINGS - 1)
            w_earlier = self.recent[place]
            if w_earlier is not None and w_earlier.text() == text:
                return w_earlier
            self.recent[place] = w_string
        return w_string


_strings = _Strings()


def build(source, start, empty_shape):
    # type: (Source, int, Shape) -> W_Table
    """For a constructor that has been checked."""
    lexer = Lexer(source.text, source.name, source.follows_luajit)
    lexer.return_to_brace(start, 1, 1)
    return _build_table(lexer, empty_shape)


def _build_table(lexer, empty_shape):
    # type: (Lexer, Shape) -> W_Table
    """Stores in the order of the bytecode, and stops on the closing brace."""
    w_table = W_Table(empty_shape)
    batch = []  # type: List[W_Root]
    stored = 0
    lexer.advance()
    while lexer.token != tokens.CLOSE_BRACE:
        check_interrupt()
        if len(batch) == ITEMS_PER_BATCH:
            table_growth.store_items(w_table, stored, batch[:], False)
            stored += len(batch)
            del batch[:]
        if lexer.token == tokens.NAME or lexer.token == tokens.OPEN_BRACKET:
            w_key = _build_key(lexer, empty_shape)
            w_value = _build_value(lexer, empty_shape)
            w_table.set(w_key, w_value, False)
            if lexer.follows_luajit and isinstance(w_key, W_Int):
                _resolve_clash(batch, w_key.value - stored - 1, w_value)
        else:
            batch.append(_build_value(lexer, empty_shape))
        if lexer.token != tokens.CLOSE_BRACE:
            lexer.advance()
    if stored + len(batch) > 0:
        table_growth.store_items(w_table, stored, batch[:], True)
    return w_table


def _resolve_clash(batch, index, w_value):
    # type: (List[W_Root], int, W_Root) -> None
    """As `clashing_keys.py` does."""
    if 0 <= index < len(batch) and not (
            isinstance(w_value, W_Table) or isinstance(batch[index], W_Table)):
        batch[index] = w_value


def _build_key(lexer, empty_shape):
    # type: (Lexer, Shape) -> W_Root
    if lexer.token == tokens.NAME:
        w_key = _strings.wrap(lexer.string)  # type: W_Root
    else:
        lexer.advance()
        w_key = _build_value(lexer, empty_shape)
    lexer.advance()
    lexer.advance()
    return w_key


def _build_value(lexer, empty_shape):
    # type: (Lexer, Shape) -> W_Root
    token = lexer.token
    w_value = None  # type: W_Root
    if token == tokens.OPEN_BRACE:
        w_value = _build_table(lexer, empty_shape)
    elif token == tokens.STRING:
        w_value = _strings.wrap(lexer.string)
    elif token == tokens.NUMBER:
        w_value = wrap_number(lexer.number)
    elif token == tokens.MINUS:
        lexer.advance()
        w_value = wrap_number(-lexer.number)
    elif token != tokens.NIL:
        w_value = w_true if token == tokens.TRUE else w_false
    lexer.advance()
    return w_value
