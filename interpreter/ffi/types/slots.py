"""Which small structs and arrays can be held as a list of numbers, one for each scalar in them."""
from typing import List

from rpython.rlib import jit

from interpreter.ffi.types.model import WORD, BitField, CType, Real, Record, Scalar, Sequence
from interpreter.ffi.types.primitives import integer

MAX_SLOTS = 16
MAX_SIZE = MAX_SLOTS * WORD


class Leaf(object):
    _immutable_fields_ = ["scalar", "offset"]

    def __init__(self, scalar, offset):
        # type: (Scalar, int) -> None
        self.scalar = scalar
        self.offset = offset


class Slots(object):
    """The scalar at `offset` is in slot `offset >> shift`. `padding` covers all other bytes."""
    _immutable_fields_ = ["leaves[*]", "padding[*]", "shift", "count", "are_real"]

    def __init__(self, leaves, padding, size):
        # type: (List[Leaf], List[Leaf], int) -> None
        self.leaves = leaves[:]
        self.padding = padding[:]
        offsets = size
        for leaf in leaves:
            offsets |= leaf.offset
        shift = 0
        while offsets > 0 and not offsets >> shift & 1:
            shift += 1
        self.shift = shift
        self.count = size >> shift
        self.are_real = len([leaf for leaf in leaves if not isinstance(leaf.scalar, Real)]) == 0


_NONE = Slots([], [], 0)


@jit.elidable
def slots_of(plain):
    # type: (CType) -> Slots
    """For a type with a size. None if it is large, or if its parts share bytes."""
    if plain.slots is None:
        leaves = []  # type: List[Leaf]
        plain.slots = _NONE
        if plain.size() <= MAX_SIZE and _gather(plain, 0, leaves) and leaves:
            slots = Slots(leaves, _padding(leaves, plain.size()), plain.size())
            if slots.count <= MAX_SLOTS:
                plain.slots = slots
    return None if plain.slots is _NONE else plain.slots


def _padding(leaves, size):
    # type: (List[Leaf], int) -> List[Leaf]
    padding = []  # type: List[Leaf]
    end = 0
    for leaf in leaves:
        _cover(end, leaf.offset, padding)
        end = leaf.offset + leaf.scalar.width
    _cover(end, size, padding)
    return padding


def _cover(start, end, padding):
    # type: (int, int, List[Leaf]) -> None
    while start < end:
        width = WORD
        while start % width != 0 or start + width > end:
            width //= 2
        padding.append(Leaf(integer(width, False), start))
        start += width


def _gather(plain, offset, leaves):
    # type: (CType, int, List[Leaf]) -> bool
    if plain.size() <= 0:
        return False
    if isinstance(plain, Scalar):
        leaves.append(Leaf(plain, offset))
        return plain.width <= WORD and len(leaves) <= MAX_SLOTS
    if isinstance(plain, Sequence):
        for i in range(plain.length):
            if not _gather(plain.element.plain, offset + i * plain.element.size(), leaves):
                return False
        return True
    assert isinstance(plain, Record)
    for member in plain.layout.members:
        if isinstance(member, BitField) or not _gather(
                member.ctype.plain, offset + member.offset, leaves):
            return False
    return not plain.is_union
