"""The kinds of C type, with the sizes of 64-bit Linux.

Types are compared with `is`: derived ones come from `derived.py`, which makes each only once.
Qualifiers stand in a wrapper, so test the class of `ctype.plain`.
"""
from typing import TYPE_CHECKING, Dict, List

from rpython.rlib import jit

if TYPE_CHECKING:
    from rpython.rlib.rweakref import RWeakValueDictionary

    from interpreter.ffi.types.slots import Slots
    from interpreter.objects.tables.table import W_Table
    from interpreter.objects.values import W_Root

# A size, or the length of `[]`.
UNKNOWN = -1
# The length of `[?]`.
VARIABLE = -2
MAX_SIZE = 0x7fffffff
WORD = 8
MAX_NATURAL_ALIGNMENT = 16

CONST = 1
VOLATILE = 2


class CType(object):
    _immutable_fields_ = ["plain", "qualifiers"]

    def __init__(self, plain=None, qualifiers=0):
        # type: (CType, int) -> None
        self.plain = self if plain is None else plain  # type: CType
        self.qualifiers = qualifiers
        # Each of these is filled when it is first needed.
        self.number = 0
        self.pointer = None  # type: Pointer
        self.reference = None  # type: Reference
        self.arrays = None  # type: RWeakValueDictionary
        self.variants = None  # type: Dict[int, CType]
        self.slots = None  # type: Slots
        self.w_type = None  # type: W_Root

    def size(self):
        # type: () -> int
        return UNKNOWN

    def alignment(self):
        # type: () -> int
        return 1

    def is_read_only(self):
        # type: () -> bool
        """Whether it or any part of it is constant."""
        return False

    def variable_item_size(self):
        # type: () -> int
        """Of the elements of the `[?]` that it is or ends in; otherwise UNKNOWN."""
        return UNKNOWN


class Variant(CType):
    """A type with qualifiers, or with an alignment of its own unless that is 0."""
    _immutable_fields_ = ["own_alignment"]

    def __init__(self, plain, qualifiers, own_alignment):
        # type: (CType, int, int) -> None
        CType.__init__(self, plain, qualifiers)
        self.own_alignment = own_alignment

    def size(self):
        # type: () -> int
        return self.plain.size()

    def alignment(self):
        # type: () -> int
        return self.own_alignment or self.plain.alignment()

    def is_read_only(self):
        # type: () -> bool
        return bool(self.qualifiers & CONST) or self.plain.is_read_only()

    def variable_item_size(self):
        # type: () -> int
        return self.plain.variable_item_size()


class Void(CType):
    pass


class Scalar(CType):
    """`width` is in bytes. One that is wider than a word takes room, but has no value in Lua."""
    _immutable_fields_ = ["width"]

    def __init__(self, width):
        # type: (int) -> None
        CType.__init__(self)
        self.width = width

    def size(self):
        # type: () -> int
        return self.width

    def alignment(self):
        # type: () -> int
        return min(self.width, MAX_NATURAL_ALIGNMENT)

    def is_signed(self):
        # type: () -> bool
        return False


class Real(Scalar):
    pass


class Integral(Scalar):
    pass


class Bool(Integral):
    pass


class Integer(Integral):
    _immutable_fields_ = ["has_sign"]

    def __init__(self, width, has_sign):
        # type: (int, bool) -> None
        Integral.__init__(self, width)
        self.has_sign = has_sign

    def is_signed(self):
        # type: () -> bool
        return self.has_sign


class Enum(Integral):
    """`constants` is None until it is defined."""
    _immutable_fields_ = ["tag", "has_sign?", "constants?"]

    def __init__(self, tag):
        # type: (str) -> None
        Integral.__init__(self, 4)
        self.tag = tag
        self.has_sign = False
        self.constants = None  # type: Layout

    def is_signed(self):
        # type: () -> bool
        return self.has_sign


class Pointer(Scalar):
    _immutable_fields_ = ["target"]

    def __init__(self, target, width):
        # type: (CType, int) -> None
        Scalar.__init__(self, width)
        self.target = target


class Reference(Pointer):
    pass


class Sequence(CType):
    _immutable_fields_ = ["element", "length", "total"]

    def __init__(self, element, length):
        # type: (CType, int) -> None
        CType.__init__(self)
        self.element = element
        self.length = length
        self.total = UNKNOWN if length < 0 else length * element.size()

    def size(self):
        # type: () -> int
        return self.total

    def alignment(self):
        # type: () -> int
        return self.element.alignment()

    def is_read_only(self):
        # type: () -> bool
        return self.element.is_read_only()


class Array(Sequence):
    def variable_item_size(self):
        # type: () -> int
        return self.element.size() if self.length == VARIABLE else UNKNOWN


class Complex(Sequence):
    """Like a Vector, it is copied when it is read, and its parts cannot be assigned."""


class Vector(Sequence):
    def alignment(self):
        # type: () -> int
        return min(self.total, MAX_NATURAL_ALIGNMENT)


class Member(object):
    """A field, or with an empty name a struct or union whose fields count as the outer one's."""
    _immutable_fields_ = ["name", "ctype", "offset"]

    def __init__(self, name, ctype, offset):
        # type: (str, CType, int) -> None
        self.name = name
        self.ctype = ctype
        self.offset = offset


class BitField(Member):
    """Its `bits` start `shift` bits after `offset`, and are reached in pieces of `unit` bytes."""
    _immutable_fields_ = ["shift", "bits", "unit"]

    def __init__(self, name, ctype, offset, shift, bits, unit):
        # type: (str, CType, int, int, int, int) -> None
        Member.__init__(self, name, ctype, offset)
        self.shift = shift
        self.bits = bits
        self.unit = unit


class Constant(Member):
    _immutable_fields_ = ["value"]

    def __init__(self, name, ctype, value):
        # type: (str, CType, int) -> None
        Member.__init__(self, name, ctype, 0)
        self.value = value


class Layout(object):
    """`members` are those that take initializers, and `by_name` has all that can be named."""
    _immutable_fields_ = ["size", "alignment", "members[*]", "by_name", "is_read_only",
                          "variable_item_size"]

    def __init__(self, size, alignment, members, by_name):
        # type: (int, int, List[Member], Dict[str, Member]) -> None
        self.size = size
        self.alignment = alignment
        self.members = members[:]
        self.by_name = by_name
        self.is_read_only = len([each for each in members if each.ctype.is_read_only()]) > 0
        self.variable_item_size = members[-1].ctype.variable_item_size() if members else UNKNOWN

    @jit.elidable
    def find(self, name):
        # type: (str) -> Member
        return self.by_name.get(name, None)


INCOMPLETE = Layout(UNKNOWN, 1, [], {})


class Record(CType):
    """A struct or a union."""
    _immutable_fields_ = ["tag", "is_union", "layout?", "w_metatable?"]

    def __init__(self, tag, is_union):
        # type: (str, bool) -> None
        CType.__init__(self)
        self.tag = tag
        self.is_union = is_union
        self.layout = INCOMPLETE
        self.w_metatable = None  # type: W_Table

    def size(self):
        # type: () -> int
        return self.layout.size

    def alignment(self):
        # type: () -> int
        return self.layout.alignment

    def is_read_only(self):
        # type: () -> bool
        return self.layout.is_read_only

    def variable_item_size(self):
        # type: () -> int
        return self.layout.variable_item_size


class Function(CType):
    _immutable_fields_ = ["result", "parameters[*]", "is_variadic"]

    def __init__(self, result, parameters, is_variadic):
        # type: (CType, List[CType], bool) -> None
        CType.__init__(self)
        self.result = result
        self.parameters = parameters[:]
        self.is_variadic = is_variadic
        self.signature = 0  # libffi's for calls, once it has been needed


def size_with(ctype, count):
    # type: (CType, int) -> int
    """Of a type whose `[?]` has so many elements; UNKNOWN if that is too large."""
    if not 0 <= count <= MAX_SIZE:
        return UNKNOWN
    size = max(ctype.size(), 0) + count * ctype.variable_item_size()
    return size if size <= MAX_SIZE else UNKNOWN


def function_of(plain):
    # type: (CType) -> Function
    """What a value of this type calls, or None."""
    if isinstance(plain, Pointer):
        plain = plain.target.plain
    return plain if isinstance(plain, Function) else None
