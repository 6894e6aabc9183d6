"""Places the members of a struct or a union where GCC does."""
from typing import Dict, List

from interpreter.ffi.types.derived import qualified
from interpreter.ffi.types.model import MAX_SIZE, BitField, Constant, CType, Layout, Member, Record

NOT_A_BIT_FIELD = -1


class Field(object):
    """As it was declared. `alignment` is that of an attribute, or 0."""

    def __init__(self, name, ctype, bits, alignment, is_packed):
        # type: (str, CType, int, int, bool) -> None
        self.name = name
        self.ctype = ctype
        self.bits = bits
        self.alignment = alignment
        self.is_packed = is_packed


def round_up(value, multiple):
    # type: (int, int) -> int
    """`multiple` is a power of two."""
    return (value + multiple - 1) & -multiple


class Arrangement(object):
    """`limit` is that of `#pragma pack`, or 0. Positions are in bits."""

    def __init__(self, is_union, is_packed, alignment, limit):
        # type: (bool, bool, int, int) -> None
        self.is_union = is_union
        self.is_packed = is_packed
        self.alignment = max(alignment, 1)
        self.limit = limit
        self.end = 0
        self.members = []  # type: List[Member]
        self.by_name = {}  # type: Dict[str, Member]

    def add(self, field):
        # type: (Field) -> None
        is_packed = self.is_packed or field.is_packed
        alignment = max(1 if is_packed else field.ctype.alignment(), field.alignment)
        if self.limit > 0:
            alignment = min(alignment, self.limit)
        start = 0 if self.is_union else self.end
        if field.bits == NOT_A_BIT_FIELD:
            start = round_up(start, 8 * alignment)
            self._keep(Member(field.name, field.ctype, start // 8))
            self.end = max(self.end, start + 8 * max(field.ctype.size(), 0))
        else:
            self._add_bits(field, start, alignment, is_packed or self.limit > 0)
        if field.name or field.bits == NOT_A_BIT_FIELD:
            self.alignment = max(self.alignment, alignment)

    def _add_bits(self, field, start, alignment, is_dense):
        # type: (Field, int, int, bool) -> None
        size = field.ctype.size()
        if field.bits == 0:
            start = round_up(start, 8 * field.ctype.alignment())
        elif field.alignment > 0 or (
                not is_dense and start % (8 * alignment) + field.bits > 8 * size):
            start = round_up(start, 8 * alignment)
        self.end = max(self.end, start + field.bits)
        if field.name:
            # A whole unit could reach beyond the end of a packed struct.
            unit = 1 if is_dense or alignment < size else size
            shift = start % (8 * unit)
            self._keep(BitField(field.name, field.ctype, (start - shift) // 8, shift, field.bits,
                                unit))

    def add_constant(self, constant):
        # type: (Member) -> None
        self._name(constant)

    def _keep(self, member):
        # type: (Member) -> None
        self.members.append(member)
        inner = member.ctype.plain
        if member.name:
            self._name(member)
        elif isinstance(inner, Record):
            for each in inner.layout.by_name.values():
                self._name(_moved(each, member.offset, member.ctype.qualifiers))

    def _name(self, member):
        # type: (Member) -> None
        if member.name not in self.by_name:
            self.by_name[member.name] = member

    def finish(self):
        # type: () -> Layout
        """None if it is too large."""
        size = round_up(self.end, 8 * self.alignment) // 8
        if size > MAX_SIZE:
            return None
        return Layout(size, self.alignment, self.members, self.by_name)


def _moved(member, distance, qualifiers):
    # type: (Member, int, int) -> Member
    if isinstance(member, Constant):
        return member
    ctype, offset = qualified(member.ctype, qualifiers), member.offset + distance
    if isinstance(member, BitField):
        return BitField(member.name, ctype, offset, member.shift, member.bits, member.unit)
    return Member(member.name, ctype, offset)
