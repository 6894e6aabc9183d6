"""Constant expressions, with C's rules for the types of integers."""
from typing import List

from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.ffi import words
from interpreter.ffi.declarations.scope import TYPEDEF, Changes
from interpreter.ffi.declarations.tokens import (
    CHARACTER, NAME, NUMBER, STRING, Cursor, Token, digit_value)
from interpreter.ffi.types.compatibility import item_of
from interpreter.ffi.types.derived import array_of, pointer_to
from interpreter.ffi.types.model import WORD, Bool, Constant, CType, Integer, Record, Scalar
from interpreter.ffi.types.primitives import CHAR, INT32, INT64, UINT32, UINT64

_PRECEDENCES = {
    operator: level for level, operators in enumerate(
        ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"], 1)
    for operator in operators.split()}


class Value(object):
    """Only its type has a meaning unless that is a scalar."""

    def __init__(self, word, ctype):
        # type: (int, CType) -> None
        plain = ctype.plain
        if isinstance(plain, Bool):
            word = int(word != 0)
        elif isinstance(plain, Scalar):
            word = words.narrowed(word, plain.width, plain.is_signed())
        self.word = word
        self.ctype = ctype

    def promoted(self):
        # type: () -> Integer
        plain = self.ctype.plain
        if not isinstance(plain, Scalar) or plain.width < 4:
            return INT32
        if plain.width == 4:
            return INT32 if plain.is_signed() else UINT32
        return INT64 if plain.is_signed() else UINT64


def _truth(flag):
    # type: (bool) -> Value
    return Value(int(flag), INT32)


def _common_type(left, right):
    # type: (Value, Value) -> Integer
    one, other = left.promoted(), right.promoted()
    if one.width != other.width:
        return one if one.width > other.width else other
    return other if one.has_sign else one


def _number(token):
    # type: (Token) -> Value
    text = token.text.lower()
    digits = text.rstrip("ul")
    suffix = text[len(digits):]
    is_negative = digits.startswith("-")  # only a parameter can be
    base, start = 10, int(is_negative)
    if digits.startswith("0x") or digits.startswith("0b"):
        base, start = 16 if digits[1] == "x" else 2, 2
    elif digits.startswith("0"):
        base = 8
    total = r_uint(0)
    for i in range(start, len(digits)):
        digit = digit_value(digits[i])
        if digit >= base or total > (r_uint(-1) - r_uint(digit)) // r_uint(base):
            raise token.error("malformed number")
        total = total * r_uint(base) + r_uint(digit)
    if start == len(digits) or len(suffix) > 3:
        raise token.error("malformed number")
    word = intmask(total)
    if "l" in suffix or not 0 <= word <= 0xffffffff:
        ctype = UINT64 if "u" in suffix or word < 0 else INT64
    else:
        ctype = UINT32 if "u" in suffix or word > 0x7fffffff and not is_negative else INT32
    return Value(-word if is_negative else word, ctype)


def _combine(token, left, right):
    # type: (Token, Value, Value) -> Value
    """None for a division by zero."""
    operator = token.word
    if operator == "||":
        return _truth(left.word != 0 or right.word != 0)
    if operator == "&&":
        return _truth(left.word != 0 and right.word != 0)
    if operator == "<<":
        return Value(words.shift_left(left.word, right.word & 63), left.promoted())
    if operator == ">>":
        return Value(left.word >> (right.word & 63) if left.promoted().has_sign else
                     words.shift_right(left.word, right.word & 63), left.promoted())
    ctype = _common_type(left, right)
    a, b = Value(left.word, ctype).word, Value(right.word, ctype).word
    if operator == "==" or operator == "!=":
        return _truth((a == b) == (operator == "=="))
    if operator == "<" or operator == ">=":
        return _truth(words.is_less(a, b, ctype.has_sign) == (operator == "<"))
    if operator == ">" or operator == "<=":
        return _truth(words.is_less(b, a, ctype.has_sign) == (operator == ">"))
    if b == 0 and (operator == "/" or operator == "%"):
        return None
    return Value(_calculate(operator[0], a, b, ctype.has_sign), ctype)


def _calculate(operator, a, b, is_signed):
    # type: (str, int, int, bool) -> int
    if operator == "+":
        return words.add(a, b)
    if operator == "-":
        return words.subtract(a, b)
    if operator == "*":
        return words.multiply(a, b)
    if operator == "/":
        return words.divide(a, b, is_signed)
    if operator == "%":
        return words.remainder(a, b, is_signed)
    return a & b if operator == "&" else a | b if operator == "|" else a ^ b


class ExpressionParser(Cursor):
    def __init__(self, changes, text, parameters):
        # type: (Changes, str, List[Token]) -> None
        Cursor.__init__(self, text, parameters)
        self.changes = changes
        self.scope = changes.scope

    def at_type(self):
        # type: () -> bool
        raise NotImplementedError

    def type_name(self):
        # type: () -> CType
        raise NotImplementedError

    def integer(self):
        # type: () -> Value
        token = self.token
        value = self._conditional()
        plain = value.ctype.plain
        if not isinstance(plain, Scalar) or plain.width > WORD:
            raise token.error("integer constant expected")
        return value

    def _expression(self):
        # type: () -> Value
        value = self._conditional()
        while self.accept(","):
            value = self._conditional()
        return value

    def _conditional(self):
        # type: () -> Value
        self.descend()
        value = self._binary(1)
        if self.accept("?"):
            if_true = self._expression()
            self.expect(":")
            if_false = self._conditional()
            value = Value((if_true if value.word else if_false).word,
                          _common_type(if_true, if_false))
        self.ascend()
        return value

    def _binary(self, lowest):
        # type: (int) -> Value
        left = self._unary()
        while _PRECEDENCES.get(self.token.word, 0) >= lowest:
            token = self.advance()
            left = _combine(token, left, self._binary(_PRECEDENCES[token.word] + 1))
            if left is None:
                raise token.error("division by zero")
        return left

    def _unary(self):
        # type: () -> Value
        self.descend()
        token = self.token
        if self.accept("sizeof") or self.accept("__alignof__"):
            value = self._measure(token)
        elif self.accept("("):
            value = self._parenthesized()
        elif len(token.word) == 1 and token.word[0] in "+-~!*&":
            self.advance()
            value = self._prefixed(token, self._unary())
        elif self.accept("__extension__"):
            value = self._unary()
        else:
            value = self._suffixed(self._primary())
        self.ascend()
        return value

    def _prefixed(self, token, value):
        # type: (Token, Value) -> Value
        if token.word == "*":
            return self._item(token, value)
        if token.word == "&":
            return Value(0, pointer_to(value.ctype))
        if token.word == "!":
            return _truth(value.word == 0)
        word = ~value.word if token.word == "~" else value.word
        return Value(words.subtract(0, word) if token.word == "-" else word, value.promoted())

    def _parenthesized(self):
        # type: () -> Value
        if self.at_type():
            ctype = self.type_name()
            self.expect(")")
            return Value(self._unary().word, ctype)
        return self._rest_in_parentheses()

    def _rest_in_parentheses(self):
        # type: () -> Value
        value = self._expression()
        self.expect(")")
        return self._suffixed(value)

    def _measure(self, token):
        # type: (Token) -> Value
        if not self.accept("("):
            ctype = self._unary().ctype
        elif self.at_type():
            ctype = self.type_name()
            self.expect(")")
        else:
            ctype = self._rest_in_parentheses().ctype
        if token.word != "sizeof":
            return Value(ctype.alignment(), UINT64)
        if ctype.size() < 0:
            raise token.error("size of C type is unknown or too large")
        return Value(ctype.size(), UINT64)

    def _primary(self):
        # type: () -> Value
        token = self.token
        if token.kind == STRING:
            return Value(0, array_of(CHAR, len(self.string()) + 1))
        if token.kind == NUMBER:
            return _number(self.advance())
        if token.kind == CHARACTER and len(token.text) == 1:
            return Value(ord(self.advance().text[0]), CHAR)
        if token.kind != NAME:
            raise token.error("unexpected symbol")
        symbol = self.scope.find(token.text)
        if symbol is None or symbol.kind == TYPEDEF:
            raise token.error("undeclared identifier")
        self.advance()
        return Value(symbol.value, symbol.ctype)

    def string(self):
        # type: () -> str
        if self.token.kind != STRING:
            raise self.token.error("string expected")
        pieces = []  # type: List[str]
        while self.token.kind == STRING:
            pieces.append(self.advance().text)
        return "".join(pieces)

    def _suffixed(self, value):
        # type: (Value) -> Value
        while True:
            token = self.token
            if self.accept("["):
                self._expression()
                self.expect("]")
                value = self._item(token, value)
            elif self.accept("->"):
                value = self._member(self._item(token, value))
            elif self.accept("."):
                value = self._member(value)
            else:
                return value

    def _item(self, token, value):
        # type: (Token, Value) -> Value
        item = item_of(value.ctype.plain)
        if item is None:
            raise token.error("pointer or array expected")
        return Value(0, item)

    def _member(self, value):
        # type: (Value) -> Value
        token = self.expect_name()
        record = value.ctype.plain
        member = record.layout.find(token.text) if isinstance(record, Record) else None
        if member is None:
            raise token.error("no such member")
        return Value(member.value if isinstance(member, Constant) else 0, member.ctype)
