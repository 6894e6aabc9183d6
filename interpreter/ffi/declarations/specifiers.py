"""The words that a declaration starts with, and the basic type that they spell."""
from interpreter.ffi.declarations.attributes import Attributes
from interpreter.ffi.declarations.tokens import Token
from interpreter.ffi.types import primitives
from interpreter.ffi.types.derived import qualified
from interpreter.ffi.types.model import CONST, VOLATILE, CType, Integer

QUALIFIERS = {"const": CONST, "volatile": VOLATILE, "restrict": 0}
STORAGE_CLASSES = ["typedef", "extern", "static", "auto", "register", "inline"]
MODIFIERS = ["signed", "unsigned", "short", "long", "complex", "bool"]
BASIC_TYPES = {
    "void": primitives.VOID, "char": primitives.CHAR, "int": primitives.INT32,
    "float": primitives.FLOAT, "double": primitives.DOUBLE,
    "__int8": primitives.integer(1, True), "__int16": primitives.integer(2, True),
    "__int32": primitives.INT32, "__int64": primitives.INT64}


class Specifiers(object):
    def __init__(self):
        # type: () -> None
        self.base = None  # type: CType
        self.modifiers = 0
        self.qualifiers = 0
        self.is_typedef = False
        self.is_static = False
        self.attributes = Attributes()

    def names_a_type(self):
        # type: () -> bool
        return self.base is not None or self.modifiers != 0

    def set_base(self, ctype, token):
        # type: (CType, Token) -> None
        if self.base is not None:
            raise token.error("invalid C type")
        self.base = ctype

    def add_modifier(self, word):
        # type: (str) -> None
        self.modifiers |= 1 << MODIFIERS.index(word)

    def _has(self, word):
        # type: (str) -> bool
        return bool(self.modifiers & 1 << MODIFIERS.index(word))

    def ctype(self, token):
        # type: (Token) -> CType
        """`token` is the one that follows them."""
        if not self.names_a_type():
            raise token.error("declaration specifier expected")
        ctype = self.base if self.modifiers == 0 else self._modified()
        if ctype is None:
            raise token.error("invalid C type")
        return qualified(ctype, self.qualifiers)

    def _modified(self):
        # type: () -> CType
        base = self.base
        if base is primitives.FLOAT:
            return primitives.COMPLEX_FLOAT if self._has("complex") else None
        if self._has("complex"):
            if base is not None and base is not primitives.DOUBLE:
                return None
            return primitives.LONG_COMPLEX if self._has("long") else primitives.COMPLEX
        if base is primitives.DOUBLE:
            return primitives.LONG_DOUBLE if self._has("long") else None
        if self._has("bool"):
            if base is primitives.INT32:
                return primitives.WIDE_BOOL
            return primitives.BOOL if base is None or base is primitives.CHAR else None
        if base is None:
            base = primitives.INT32
        if not isinstance(base, Integer):
            return None
        width = 2 if self._has("short") else 8 if self._has("long") else base.width
        return primitives.integer(width, not self._has("unsigned"))
