"""Splits source text into tokens. The lexer is the current token: none is ever allocated."""
from rpython.rlib.objectmodel import always_inline
from rpython.rlib.rstring import StringBuilder

from interpreter.bytecode.prototype import ANY_CDATA, CDATA_AFTER_FFI
from interpreter.compiler import tokens
from interpreter.compiler.cdata_literals import CdataLiteral, parse_cdata
from interpreter.compiler.errors import CompileError, check_time_limit, error_at
from interpreter.objects.luajit_numerals import parse_binary
from interpreter.objects.numerals import MAX_EXACT_DIGITS, NotANumber, is_space, parse_number
from interpreter.objects.strings.text_search import before_zero_byte

MAX_CODE_POINT = 0x10FFFF
LETTER_ESCAPES = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_IS_NAME_PART = [code < 128 and (chr(code).isalnum() or chr(code) == "_") for code in range(256)]
_IS_LUAJIT_NAME_PART = _IS_NAME_PART[:128] + [True] * 128


class Lexer(object):
    """`token` spans text[start:position]. A name or a string is in `string`, a number in `number`.

    `line` is the line that the token ends on, and `last_line` that of the token before it.
    """

    def __init__(self, text, chunk_name, follows_luajit):
        # type: (str, str, bool) -> None
        self.text = text
        self.chunk_name = chunk_name
        self.follows_luajit = follows_luajit
        self.is_name_part = _IS_LUAJIT_NAME_PART if follows_luajit else _IS_NAME_PART
        self.start = 0
        self.position = 0
        self.line = 1
        self.last_line = 1
        self.token = tokens.EOF
        self.string = ""
        self.number = 0.0
        self.cdata = None  # type: CdataLiteral
        self.literals = ANY_CDATA

    def advance(self):
        # type: () -> None
        check_time_limit()
        self.last_line = self.line
        self.skip_blanks()
        self.start = self.position
        self.token = self._scan()

    def return_to_brace(self, start, line, last_line):
        # type: (int, int, int) -> None
        self.start, self.position = start, start + 1
        self.line, self.last_line = line, last_line
        self.token = tokens.OPEN_BRACE

    def assignment_follows(self):
        # type: () -> bool
        """Whether the next token is `=`."""
        self.skip_blanks()
        return self._at(self.position) == "=" and self._at(self.position + 1) != "="

    def at_double_colon(self):
        # type: () -> bool
        return self.token == tokens.COLON and self._at(self.position) == ":"

    def error(self, problem):
        # type: (str) -> CompileError
        return error_at(self.chunk_name, self.line, problem)

    def syntax_error(self, problem):
        # type: (str) -> CompileError
        """An error near the current token."""
        if self.token == 0:
            return self.error(problem)
        return self._error_near(problem, self._token_text())

    def _error_near(self, problem, near):
        # type: (str, str) -> CompileError
        return self.error("%s near '%s'" % (problem, before_zero_byte(near)))

    def _token_text(self):
        # type: () -> str
        if self.token == tokens.NAME:
            return self.string
        if self.token == tokens.NUMBER or self.token == tokens.CDATA:
            return self._slice(self.start, self.position)
        if self.token != tokens.STRING:
            return tokens.spelling(self.token)
        opening = self.text[self.start]
        if opening != "[":
            return opening + self.string + opening
        equals = "=" * self._count_equals(self.start + 1)
        return "[%s[%s]%s]" % (equals, self.string, equals)

    @always_inline
    def _at(self, position):
        # type: (int) -> str
        """The character there, or NUL past the end."""
        assert position >= 0
        return self.text[position] if position < len(self.text) else "\0"

    def _slice(self, start, end):
        # type: (int, int) -> str
        assert 0 <= start <= end
        return self.text[start:end]

    def skip_blanks(self):
        # type: () -> None
        position = self.position
        while True:
            char = self._at(position)
            if _is_newline(char):
                position = self._skip_newline(position)
            elif is_space(char):
                position += 1
            elif char == "-" and self._at(position + 1) == "-":
                position = self._skip_comment(position + 2)
            else:
                break
        self.position = position

    def _skip_newline(self, position):
        # type: (int) -> int
        """CR, LF, CRLF and LFCR are each one line end."""
        self.line += 1
        following = self._at(position + 1)
        if _is_newline(following) and following != self._at(position):
            return position + 2
        return position + 1

    def _skip_comment(self, position):
        # type: (int) -> int
        if self._at(position) == "[":
            level = self._count_equals(position + 1)
            if self._at(position + level + 1) == "[":
                return self._find_long_end(position + level + 2, level, "comment") + level + 2
        while position < len(self.text) and not _is_newline(self._at(position)):
            position += 1
        return position

    def _scan(self):
        # type: () -> int
        position = self.position
        if position >= len(self.text):
            return tokens.EOF
        char = self._at(position)
        if _is_digit(char):
            return self._scan_number()
        if self.is_name_part[ord(char)]:
            self.position = self._skip_name(position + 1)
            self.string = self._slice(position, self.position)
            return tokens.KEYWORDS.get(self.string, tokens.NAME)
        if char == '"' or char == "'":
            return self._scan_quoted_string(char)
        following = self._at(position + 1)
        if char == "[" and (following == "[" or following == "="):
            return self._scan_long_string()
        if char == "." and _is_digit(following):
            return self._scan_number()
        return self._scan_symbol(char, following)

    def _scan_symbol(self, char, following):
        # type: (str, str) -> int
        if following == "=":
            if char == "=":
                return self._take(2, tokens.EQUAL)
            if char == "~":
                return self._take(2, tokens.NOT_EQUAL)
            if char == "<":
                return self._take(2, tokens.LESS_EQUAL)
            if char == ">":
                return self._take(2, tokens.GREATER_EQUAL)
        elif char == "." and following == ".":
            if self._at(self.position + 2) == ".":
                return self._take(3, tokens.ELLIPSIS)
            return self._take(2, tokens.CONCAT)
        elif char == "@" and following == "{":
            return self._take(1, tokens.SNAPSHOT)
        return self._take(1, ord(char))

    def _take(self, length, token):
        # type: (int, int) -> int
        self.position += length
        return token

    def _skip_name(self, position):
        # type: (int) -> int
        while self.is_name_part[ord(self._at(position))]:
            position += 1
        return position

    def _scan_number(self):
        # type: () -> int
        position = self.start
        whole = 0
        while _is_digit(self._at(position)) and position - self.start < MAX_EXACT_DIGITS:
            whole = whole * 10 + _digit_value(self._at(position))
            position += 1
        whole_end = position
        while _is_digit(self._at(position)) or self._at(position) == ".":
            position += 1
        if self._at(position) in "eE" and self._at(position + 1) in "+-":
            position += 2
        self.position = self._skip_name(position)
        if self.position == whole_end:
            self.number = float(whole)
            return tokens.NUMBER
        if self._at(self.start + 1) in "xX":
            self.position = self._skip_hex_float(self.position)
        numeral = self._slice(self.start, self.position)
        try:
            is_binary = self.follows_luajit and self._at(self.start + 1) in "bB"
            self.number = parse_binary(numeral) if is_binary else parse_number(numeral)
        except NotANumber:
            self.cdata = parse_cdata(numeral) if self._allows_cdata() else None
            if self.cdata is None:
                raise self._error_near("malformed number", numeral)
            return tokens.CDATA
        return tokens.NUMBER

    def _allows_cdata(self):
        # type: () -> bool
        """A chunk that requires the module is compiled before that has been loaded."""
        if self.literals == CDATA_AFTER_FFI:
            before = self._slice(0, self.start)
            if before.find('"ffi"') >= 0 or before.find("'ffi'") >= 0:
                self.literals = ANY_CDATA
        return self.literals == ANY_CDATA

    def _skip_hex_float(self, position):
        # type: (int) -> int
        """LuaJIT's fraction and signed exponent, neither of which Lua 5.1 would accept here."""
        if self._at(position) == "." and self._at(position + 1) != ".":
            position = self._skip_name(position + 1)
        if self._at(position - 1) in "pP" and self._at(position) in "+-":
            position = self._skip_name(position + 1)
        return position

    def _count_equals(self, start):
        # type: (int) -> int
        end = start
        while self._at(end) == "=":
            end += 1
        return end - start

    def _scan_long_string(self):
        # type: () -> int
        level = self._count_equals(self.start + 1)
        bracket = self.start + level + 1
        if self._at(bracket) != "[":
            raise self._error_near(
                "invalid long string delimiter", self._slice(self.start, bracket))
        start = bracket + 1
        if _is_newline(self._at(start)):
            start = self._skip_newline(start)
        end = self._find_long_end(start, level, "string")
        self.string = _with_plain_newlines(self._slice(start, end))
        self.position = end + level + 2
        return tokens.STRING

    def _find_long_end(self, position, level, what):
        # type: (int, int, str) -> int
        """The position of the closing bracket of a long string or comment."""
        while position < len(self.text):
            char = self._at(position)
            if _is_newline(char):
                position = self._skip_newline(position)
                continue
            if char == "]":
                if (self._count_equals(position + 1) == level
                        and self._at(position + level + 1) == "]"):
                    return position
            elif char == "[" and level == 0 and self._at(position + 1) == "[":
                if not self.follows_luajit:
                    raise self._error_near("nesting of [[...]] is deprecated", "[")
            position += 1
        raise self._error_near("unfinished long " + what, "<eof>")

    def _scan_quoted_string(self, quote):
        # type: (str) -> int
        start = self.start + 1
        end = self._skip_plain_characters(start, quote)
        if self._at(end) == quote:
            self.string = self._slice(start, end)
        else:
            content = StringBuilder()
            content.append(self._slice(start, end))
            while self._at(end) == "\\":
                start = self._read_escape(end + 1, content)
                end = self._skip_plain_characters(start, quote)
                content.append(self._slice(start, end))
            if end >= len(self.text):
                raise self._error_near("unfinished string", "<eof>")
            if self._at(end) != quote:
                raise self._error_near("unfinished string", quote + content.build())
            self.string = content.build()
        self.position = end + 1
        return tokens.STRING

    def _skip_plain_characters(self, position, quote):
        # type: (int, str) -> int
        while position < len(self.text):
            char = self._at(position)
            if char == quote or char == "\\" or _is_newline(char):
                break
            position += 1
        return position

    def _read_escape(self, position, content):
        # type: (int, StringBuilder) -> int
        """Reads what follows a backslash, and returns the position after it."""
        if position >= len(self.text):
            return position
        char = self._at(position)
        if _is_newline(char):
            content.append("\n")
            return self._skip_newline(position)
        if _is_digit(char):
            return self._read_decimal_escape(position, content)
        if char == "z":
            return self._skip_spaces(position + 1)
        if char == "x":
            high = _hex_value(self._at(position + 1))
            low = _hex_value(self._at(position + 2))
            if high >= 0 and low >= 0:
                content.append(chr(high * 16 + low))
                return position + 3
        elif char == "u" and self._at(position + 1) == "{":
            return self._read_unicode_escape(position, content)
        if char in LETTER_ESCAPES or char in "\\\"'":
            content.append(LETTER_ESCAPES.get(char, char))
            return position + 1
        return self._read_unknown_escape(position, content)

    def _read_unknown_escape(self, position, content):
        # type: (int, StringBuilder) -> int
        """In Lua 5.1 it stands for its letter, so a malformed \\x or \\u does too."""
        if self.follows_luajit:
            raise self._error_near(
                "invalid escape sequence", self._at(self.start) + content.build())
        content.append(self._at(position))
        return position + 1

    def _read_decimal_escape(self, start, content):
        # type: (int, StringBuilder) -> int
        end = start
        code = 0
        while end < start + 3 and _is_digit(self._at(end)):
            code = code * 10 + _digit_value(self._at(end))
            end += 1
        if code > 255:
            raise self._error_near(
                "escape sequence too large", self._at(self.start) + content.build())
        content.append(chr(code))
        return end

    def _read_unicode_escape(self, position, content):
        # type: (int, StringBuilder) -> int
        start = end = position + 2
        code = 0
        while code <= MAX_CODE_POINT and _hex_value(self._at(end)) >= 0:
            code = code * 16 + _hex_value(self._at(end))
            end += 1
        if end == start or code > MAX_CODE_POINT or self._at(end) != "}":
            return self._read_unknown_escape(position, content)
        _append_utf8(content, code)
        return end + 1

    def _skip_spaces(self, position):
        # type: (int) -> int
        while is_space(self._at(position)):
            if _is_newline(self._at(position)):
                position = self._skip_newline(position)
            else:
                position += 1
        return position


def _is_newline(char):
    # type: (str) -> bool
    return char == "\n" or char == "\r"


def _is_digit(char):
    # type: (str) -> bool
    return "0" <= char <= "9"


def _digit_value(char):
    # type: (str) -> int
    return ord(char) - ord("0")


def _hex_value(char):
    # type: (str) -> int
    """-1 if it is not a hexadecimal digit."""
    if _is_digit(char):
        return _digit_value(char)
    if "a" <= char <= "f":
        return ord(char) - ord("a") + 10
    if "A" <= char <= "F":
        return ord(char) - ord("A") + 10
    return -1


def _append_utf8(content, code):
    # type: (StringBuilder, int) -> None
    if code < 0x80:
        content.append(chr(code))
        return
    trailing = 1 if code < 0x800 else 2 if code < 0x10000 else 3
    length_bits = (0xFF80 >> trailing) & 0xFF
    content.append(chr(length_bits | (code >> (6 * trailing))))
    for index in range(trailing - 1, -1, -1):
        content.append(chr(0x80 | ((code >> (6 * index)) & 0x3F)))


def _with_plain_newlines(text):
    # type: (str) -> str
    if text.find("\r") < 0:
        return text
    plain = StringBuilder(len(text))
    index = 0
    while index < len(text):
        char = text[index]
        index += 1
        if _is_newline(char):
            if index < len(text) and _is_newline(text[index]) and text[index] != char:
                index += 1
            char = "\n"
        plain.append(char)
    return plain.build()
