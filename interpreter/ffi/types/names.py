"""How a type is written in messages and by `tostring`."""
from rpython.rlib import jit

from interpreter.ffi.types import primitives
from interpreter.ffi.types.model import (
    CONST, VARIABLE, VOLATILE, WORD, Array, Bool, Complex, CType, Enum, Function, Integer, Pointer,
    Real, Record, Reference, Vector)


class _Numbers(object):
    def __init__(self):
        # type: () -> None
        self.last = 0


_numbers = _Numbers()


@jit.elidable
def number_of(ctype):
    # type: (CType) -> int
    """What `tonumber` gives for the type, and the name of a struct without a tag."""
    if ctype.number == 0:
        ctype.number = _numbers.last = _numbers.last + 1
    return ctype.number


@jit.dont_look_inside
def name_of(ctype):
    # type: (CType) -> str
    declarator = ""
    follows_pointer = False
    while True:
        plain = ctype.plain
        if isinstance(plain, Pointer):
            mark = "&" if isinstance(plain, Reference) else "*"
            words = _qualifiers(ctype) + ("" if plain.width == WORD else "__ptr32 ")
            declarator = mark + (words + declarator).rstrip(" ")
            ctype = plain.target
        elif isinstance(plain, Array) or isinstance(plain, Function):
            if follows_pointer:
                declarator = "(%s)" % declarator
            if isinstance(plain, Array):
                declarator += _brackets(plain.length)
                ctype = plain.element
            else:
                assert isinstance(plain, Function)
                declarator += "()"
                ctype = plain.result
        else:
            return (_qualifiers(ctype) + _base_name(plain) + " " + declarator).rstrip(" ")
        follows_pointer = isinstance(plain, Pointer)


def _brackets(length):
    # type: (int) -> str
    if length >= 0:
        return "[%d]" % length
    return "[?]" if length == VARIABLE else "[]"


def _qualifiers(ctype):
    # type: (CType) -> str
    return (("const " if ctype.qualifiers & CONST else "") +
            ("volatile " if ctype.qualifiers & VOLATILE else ""))


def _base_name(plain):
    # type: (CType) -> str
    if isinstance(plain, Record):
        return ("union " if plain.is_union else "struct ") + (plain.tag or str(number_of(plain)))
    if isinstance(plain, Enum):
        return "enum " + (plain.tag or str(number_of(plain)))
    if isinstance(plain, Integer):
        return _integer_name(plain)
    if isinstance(plain, Real):
        return "float" if plain.width == 4 else "double" if plain.width == 8 else "long double"
    if isinstance(plain, Complex):
        return "complex" if plain is primitives.COMPLEX else "complex " + _base_name(plain.element)
    if isinstance(plain, Vector):
        return "%s __attribute__((vector_size(%d)))" % (_base_name(plain.element), plain.total)
    return "bool" if isinstance(plain, Bool) else "void"


def _integer_name(plain):
    # type: (Integer) -> str
    if plain is primitives.CHAR:
        return "char"
    if plain.width >= WORD:
        return "%sint%d_t" % ("" if plain.has_sign else "u", 8 * plain.width)
    if plain.width == 1:
        return "signed char" if plain.has_sign else "unsigned char"
    return ("" if plain.has_sign else "unsigned ") + ("short" if plain.width == 2 else "int")
