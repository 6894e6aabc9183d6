"""LuaJIT's literals for the FFI: 1LL, 1ULL and 1i."""
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.compiler.syntax import Literal
from interpreter.objects.cdata import operations
from interpreter.objects.numerals import NotANumber, parse_number
from interpreter.objects.values import W_Root

DIGITS = "0123456789abcdef"


class CdataLiteral(Literal):
    def negated(self):
        # type: () -> CdataLiteral
        raise NotImplementedError

    def wrap(self):
        # type: () -> W_Root
        raise NotImplementedError


class IntegerLiteral(CdataLiteral):
    def __init__(self, word, is_signed):
        # type: (int, bool) -> None
        self.word = word
        self.is_signed = is_signed

    def negated(self):
        # type: () -> CdataLiteral
        return IntegerLiteral(intmask(r_uint(0) - r_uint(self.word)), self.is_signed)

    def wrap(self):
        # type: () -> W_Root
        return operations().integer_literal(self.word, self.is_signed)


class ImaginaryLiteral(CdataLiteral):
    def __init__(self, factor):
        # type: (float) -> None
        self.factor = factor

    def negated(self):
        # type: () -> CdataLiteral
        return ImaginaryLiteral(-self.factor)

    def wrap(self):
        # type: () -> W_Root
        return operations().imaginary_literal(self.factor)


def parse_cdata(numeral):
    # type: (str) -> CdataLiteral
    """None if it is malformed."""
    numeral = numeral.lower()
    if numeral.endswith("i"):
        try:
            return ImaginaryLiteral(parse_number(numeral[:-1]))
        except NotANumber:
            return None
    digits = numeral.rstrip("ul")
    suffix = numeral[len(digits):]
    base, start = 10, 0
    if digits.startswith("0x") or digits.startswith("0b"):
        base, start = 16 if digits[1] == "x" else 2, 2
    if suffix not in ["ll", "ull", "llu"] or start == len(digits):
        return None
    total = r_uint(0)
    for i in range(start, len(digits)):
        digit = DIGITS.find(digits[i])
        if not 0 <= digit < base or total > (r_uint(-1) - r_uint(digit)) // r_uint(base):
            return None
        total = total * r_uint(base) + r_uint(digit)
    return IntegerLiteral(intmask(total), suffix == "ll")
