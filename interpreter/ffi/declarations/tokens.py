"""Splits C text into tokens, and steps through them."""
from typing import List

from rpython.rlib.rstring import StringBuilder

from interpreter.ffi.types.model import CType
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numerals import is_space

NAME, NUMBER, CHARACTER, STRING, TYPE, FIXED, END = range(7)
MAX_DEPTH = 100
MAX_QUOTED_LENGTH = 60

_KEYWORDS = {word: word for word in """
    void char short int long float double signed unsigned bool complex struct union enum
    const volatile restrict inline typedef extern static auto register sizeof asm
    __int8 __int16 __int32 __int64 __attribute__ __declspec __alignof__ __extension__
    __ptr32""".split()}
for _word in "const volatile restrict inline signed complex asm".split():
    _KEYWORDS["__%s" % _word] = _KEYWORDS["__%s__" % _word] = _word
for _word in "__cdecl __stdcall __fastcall __thiscall __ptr64".split():
    _KEYWORDS[_word] = "__extension__"
_KEYWORDS.update(_Bool="bool", _Complex="complex", _Noreturn="inline", _Alignof="__alignof__")
_KEYWORDS.update({"__attribute": "__attribute__", "__alignof": "__alignof__"})
_PAIRS = ["||", "&&", "==", "!=", "<=", ">=", "<<", ">>", "->"]
_ESCAPES = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t",
            "v": "\v"}


class DeclarationError(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


class Token(object):
    """`word` is the usual spelling of a FIXED token: a keyword or a symbol. Otherwise it is empty.

    `text` is as it was written, but for the contents of a STRING or a CHARACTER.
    """

    def __init__(self, kind, text, word="", ctype=None):
        # type: (int, str, str, CType) -> None
        self.kind = kind
        self.text = text
        self.word = word
        self.ctype = ctype
        self.line = 0
        # What stands for a `$` is never taken for the name of a type.
        self.is_parameter = False

    def error(self, problem):
        # type: (str) -> DeclarationError
        return DeclarationError("%s near '%s' at line %d" % (
            problem, self.text[:MAX_QUOTED_LENGTH], self.line))


def digit_value(char):
    # type: (str) -> int
    """16 for what is no hexadecimal digit."""
    code = ord(char[0])
    if ord("0") <= code <= ord("9"):
        return code - ord("0")
    return (code | 32) - ord("a") + 10 if ord("a") <= code | 32 <= ord("f") else 16


def _is_name_part(char):
    # type: (str) -> bool
    return char[0].isalnum() or char == "_" or ord(char[0]) >= 128


class Scanner(object):
    """`char` is the next character, or NUL at the end. `parameters` replace each `$` in turn."""

    def __init__(self, text, parameters):
        # type: (str, List[Token]) -> None
        self.text = text
        self.parameters = parameters
        self.parameters_used = 0
        self.position = 0
        self.line = 1
        self.char = " "
        self._take()

    def _at(self, position):
        # type: (int) -> str
        return self.text[position] if position < len(self.text) else "\0"

    def _take(self):
        # type: () -> str
        """A backslash at the end of a line joins it to the next."""
        taken = self.char
        if taken == "\n" or taken == "\r" and self._at(self.position) != "\n":
            self.line += 1
        while self._at(self.position) == "\\" and self._at(self.position + 1) in "\r\n":
            self.position += 2
            if self._at(self.position - 1) == "\r" and self._at(self.position) == "\n":
                self.position += 1
            self.line += 1
        self.char = self._at(self.position)
        if self.char != "\0":
            self.position += 1
        return taken

    def _error(self, problem, text):
        # type: (str, str) -> DeclarationError
        token = Token(FIXED, text)
        token.line = self.line
        return token.error(problem)

    def next_token(self):
        # type: () -> Token
        self._skip_blanks()
        line = self.line
        token = self._scan()
        token.line = line
        return token

    def _skip_blanks(self):
        # type: () -> None
        while True:
            if is_space(self.char):
                self._take()
            elif self.char == "/" and self._at(self.position) == "/":
                while self.char not in "\r\n\0":
                    self._take()
            elif self.char == "/" and self._at(self.position) == "*":
                self._take()
                self._take()
                while self.char != "\0" and not (self._take() == "*" and self.char == "/"):
                    pass
                self._take()
            else:
                return

    def _scan(self):
        # type: () -> Token
        if self.char == "\0":
            return Token(END, "<eof>")
        if _is_name_part(self.char):
            return self._scan_word()
        char = self._take()
        if char == '"' or char == "'":
            return self._scan_quoted(char)
        if char == "$":
            if self.parameters_used == len(self.parameters):
                raise self._error("wrong number of type parameters", "$")
            self.parameters_used += 1
            return self.parameters[self.parameters_used - 1]
        symbol = char + self.char
        if symbol == ".." and self._at(self.position) == ".":
            symbol = char + self._take() + self._take()
        elif symbol in _PAIRS:
            self._take()
        else:
            symbol = symbol[:1]
        return Token(FIXED, symbol, symbol)

    def _scan_word(self):
        # type: () -> Token
        kind = NUMBER if digit_value(self.char) < 10 else NAME
        builder = StringBuilder()
        while _is_name_part(self.char) or kind == NUMBER and self.char == ".":
            builder.append(self._take())
        text = builder.build()
        word = _KEYWORDS.get(text, "")
        return Token(FIXED if word else kind, text, word)

    def _scan_quoted(self, quote):
        # type: (str) -> Token
        builder = StringBuilder()
        while self.char != quote:
            if self.char == "\0":
                raise self._error("unfinished string", quote + builder.build())
            char = self._take()
            builder.append(self._scan_escape() if char == "\\" else char)
        self._take()
        return Token(STRING if quote == '"' else CHARACTER, builder.build())

    def _scan_escape(self):
        # type: () -> str
        if self.char == "x":
            self._take()
            return self._scan_code(16, 2)
        if digit_value(self.char) < 8:
            return self._scan_code(8, 3)
        char = self._take()
        return _ESCAPES.get(char, char)

    def _scan_code(self, base, max_digits):
        # type: (int, int) -> str
        code = 0
        for _ in range(max_digits):
            if digit_value(self.char) < base:
                code = code * base + digit_value(self._take())
        return chr(code & 0xff)


class Cursor(object):
    def __init__(self, text, parameters):
        # type: (str, List[Token]) -> None
        self.scanner = Scanner(text, parameters)
        self.token = self.scanner.next_token()
        self.depth = 0

    def advance(self):
        # type: () -> Token
        """Returns the token that it has passed."""
        check_interrupt()
        token = self.token
        self.token = self.scanner.next_token()
        return token

    def accept(self, word):
        # type: (str) -> bool
        if self.token.word != word:
            return False
        self.advance()
        return True

    def expect(self, word):
        # type: (str) -> None
        if not self.accept(word):
            raise self.token.error("'%s' expected" % word)

    def expect_name(self):
        # type: () -> Token
        if self.token.kind != NAME:
            raise self.token.error("identifier expected")
        return self.advance()

    def expect_end(self):
        # type: () -> None
        if self.token.kind != END:
            raise self.token.error("'<eof>' expected")
        if self.scanner.parameters_used < len(self.scanner.parameters):
            raise self.token.error("wrong number of type parameters")

    def skip_to_closing(self, opening, closing):
        # type: (str, str) -> None
        """After an opening bracket."""
        unclosed = 1
        while unclosed > 0:
            if self.token.kind == END:
                self.expect(closing)
            word = self.advance().word
            unclosed += int(word == opening) - int(word == closing)

    def descend(self):
        # type: () -> None
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.token.error("declaration has too many levels")

    def ascend(self):
        # type: () -> None
        self.depth -= 1
