"""The flags, width and precision of a directive, and the text that C's printf makes with them."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import specialize
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.c_numerals import format_double
from interpreter.objects.libm import has_sign_bit
from interpreter.objects.numerals import UNDECIDED, fixed_point, scaled_digits, significant_digits
from interpreter.objects.strings.text_search import before_zero_byte

NO_PRECISION = -1
DEFAULT_FLOAT_PRECISION = 6
# Without a precision, the reference copies a string of this length whole, zero bytes included.
UNFORMATTED_LENGTH = 100


class Layout(object):
    _immutable_fields_ = [
        "directive", "conversion", "width", "precision", "left_aligned", "zero_padded",
        "alternate", "positive_sign"]

    def __init__(self, directive, flags, width, precision):
        # type: (str, str, int, int) -> None
        self.directive = directive
        self.conversion = directive[-1]
        self.width = width
        self.precision = precision
        self.left_aligned = "-" in flags
        self.zero_padded = "0" in flags and not self.left_aligned
        self.alternate = "#" in flags
        self.positive_sign = "+" if "+" in flags else " " if " " in flags else ""

    @jit.elidable
    def string(self, text):
        # type: (str) -> str
        precision = self.precision
        if precision == NO_PRECISION and len(text) >= UNFORMATTED_LENGTH:
            return text
        if precision >= 0 and precision < len(text):
            text = text[:precision]
        return self.aligned(before_zero_byte(text))

    @jit.elidable
    def bytes(self, text):
        # type: (str) -> str
        precision = self.precision
        return self.aligned(text[:precision] if precision >= 0 and precision < len(text) else text)

    @jit.elidable
    def character(self, code):
        # type: (int) -> str
        return before_zero_byte(self.aligned(chr(code & 0xff)))

    @jit.elidable
    def signed(self, value):
        # type: (int) -> str
        numeral = str(value)
        if self.precision == NO_PRECISION and not self.zero_padded and not self.positive_sign:
            return self.aligned(numeral)
        if value < 0:
            return self._integer("-", numeral[1:])
        return self._integer(self.positive_sign, numeral)

    @jit.elidable
    def unsigned(self, word):
        # type: (int) -> str
        if self.conversion == "u":
            return self._integer("", _digits(word, 10, "0123456789"))
        if self.conversion == "o":
            digits = _digits(word, 8, "01234567")
            needs_zero = self.precision <= len(digits) if word != 0 else self.precision == 0
            return self._integer("0" if self.alternate and needs_zero else "", digits)
        alphabet = "0123456789abcdef" if self.conversion == "x" else "0123456789ABCDEF"
        prefix = "0" + self.conversion if self.alternate and word != 0 else ""
        return self._integer(prefix, _digits(word, 16, alphabet))

    @jit.elidable
    def floating(self, value):
        # type: (float) -> str
        digits = None if self.alternate else self._quick_digits(abs(value))
        if digits is None:
            return format_double(self.directive, value)
        return self._number("-" if has_sign_bit(value) else self.positive_sign, digits)

    def _quick_digits(self, magnitude):
        # type: (float) -> str
        precision = DEFAULT_FLOAT_PRECISION if self.precision == NO_PRECISION else self.precision
        if self.conversion == "f":
            digits = scaled_digits(magnitude, precision)
            return None if digits == UNDECIDED else fixed_point(False, digits, precision)
        if self.conversion == "g" or self.conversion == "G":
            return significant_digits(magnitude, precision)
        return None

    def _integer(self, prefix, digits):
        # type: (str, str) -> str
        if self.precision == NO_PRECISION:
            return self._number(prefix, digits)
        if self.precision == 0 and digits == "0":
            return self.aligned(prefix)
        return self.aligned(prefix + "0" * (self.precision - len(digits)) + digits)

    def _number(self, prefix, digits):
        # type: (str, str) -> str
        missing = self.width - len(prefix) - len(digits)
        if self.zero_padded and missing > 0:
            digits = "0" * missing + digits
        return self.aligned(prefix + digits if prefix else digits)

    def aligned(self, text):
        # type: (str) -> str
        missing = self.width - len(text)
        if missing <= 0:
            return text
        return text + " " * missing if self.left_aligned else " " * missing + text


@specialize.arg(1)
def _digits(word, base, alphabet):
    # type: (int, int, str) -> str
    """Of the word taken as unsigned."""
    length = 1
    rest = r_uint(word) // base
    while rest != 0:
        length += 1
        rest //= base
    digits = ["0"] * length
    rest = r_uint(word)
    for position in range(length - 1, -1, -1):
        digits[position] = alphabet[intmask(rest % base)]
        rest //= base
    return "".join(digits)
