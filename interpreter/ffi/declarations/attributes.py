"""The attributes of GCC and MSVC. Those that do not change a layout or a name are passed over."""
from interpreter.ffi.declarations.expressions import ExpressionParser
from interpreter.ffi.declarations.tokens import FIXED, NAME, Token, digit_value
from interpreter.ffi.types import primitives
from interpreter.ffi.types.derived import qualified, vector_of
from interpreter.ffi.types.model import MAX_NATURAL_ALIGNMENT, CType, Integer, Real

MAX_ALIGNMENT = 1 << 15
_MODE_WIDTHS = {"QI": 1, "HI": 2, "SI": 4, "DI": 8, "TI": 16, "OI": 32, "SF": 4, "DF": 8,
                "byte": 1, "word": 8, "pointer": 8}


class Attributes(object):
    """A number that was not given is 0."""

    def __init__(self):
        # type: () -> None
        self.alignment = 0
        self.is_packed = False
        self.width = 0
        self.vector_size = 0
        self.link_name = ""

    def copy(self):
        # type: () -> Attributes
        other = Attributes()
        other.alignment, other.is_packed = self.alignment, self.is_packed
        other.width, other.vector_size = self.width, self.vector_size
        return other

    def resized(self, ctype, token):
        # type: (CType, Token) -> CType
        """After `mode` and `vector_size`."""
        plain = ctype.plain
        if self.width == self.vector_size == 0:
            return ctype
        if isinstance(plain, Integer):
            plain = primitives.integer(self.width or plain.width, plain.has_sign)
        elif not isinstance(plain, Real):
            return ctype
        elif self.width > 0:
            plain = primitives.FLOAT if self.width == 4 else primitives.DOUBLE
        if self.vector_size > 0:
            if self.vector_size < plain.size():
                raise token.error("invalid size of a vector")
            plain = vector_of(plain, self.vector_size // plain.size())
        return qualified(plain, ctype.qualifiers)


def _bare(name):
    # type: (str) -> str
    return name.strip("_") if name.startswith("__") else name


class AttributeParser(ExpressionParser):
    def attributes(self, found):
        # type: (Attributes) -> None
        while True:
            if self.accept("__attribute__"):
                self.expect("(")
                self._attribute_list(found)
                self.expect(")")
            elif self.accept("__declspec"):
                self._attribute_list(found)
            elif self.accept("asm"):
                self.expect("(")
                found.link_name = self.string()
                self.expect(")")
            elif not self.accept("__extension__"):
                return

    def _attribute_list(self, found):
        # type: (Attributes) -> None
        self.expect("(")
        while not self.accept(")"):
            token = self.token
            if token.kind == NAME or token.kind == FIXED and len(token.word) > 3:
                self._attribute(_bare(self.advance().text), found)
            elif not self.accept(","):
                self.expect(")")

    def _attribute(self, name, found):
        # type: (str, Attributes) -> None
        is_alignment = name == "aligned" or name == "align"
        if not self.accept("("):
            if is_alignment:
                found.alignment = MAX_NATURAL_ALIGNMENT
            elif name == "packed":
                found.is_packed = True
            return
        if is_alignment:
            found.alignment = self.power_of_two()
        elif name == "vector_size":
            found.vector_size = self.power_of_two()
        elif name == "mode":
            self._mode(found)
        else:
            self.skip_to_closing("(", ")")
            return
        self.expect(")")

    def power_of_two(self):
        # type: () -> int
        token = self.token
        size = self.integer().word
        if not 0 < size <= MAX_ALIGNMENT or size & (size - 1):
            raise token.error("a power of two up to %d expected" % MAX_ALIGNMENT)
        return size

    def _mode(self, found):
        # type: (Attributes) -> None
        """Such as SI, or V4SF for a vector."""
        token = self.expect_name()
        mode = _bare(token.text)
        start = length = 0
        if mode.startswith("V"):
            start = 1
            while start < min(len(mode), 4) and digit_value(mode[start]) < 10:
                length = 10 * length + digit_value(mode[start])
                start += 1
        if length & (length - 1):
            raise token.error("invalid size of a vector")
        found.width = _MODE_WIDTHS.get(mode[start:], 0)
        found.vector_size = length * found.width
