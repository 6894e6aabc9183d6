"""Which small structs and arrays can be held as a list of numbers, one for each scalar in them."""
from typing import List

from rpython.rlib import jit

from interpreter.ffi.types.model import WORD, BitField, CType, Real, Record, Scalar, Sequence

MAX_SLOTS = 16


class Leaf(object):
    _immutable_fields_ = ["scalar", "offset"]

    def __init__(self, scalar, offset):
        # type: (Scalar, int) -> None
        self.scalar = scalar
        self.offset = offset


class Slots(object):
    """The scalar at `offset` is in slot `offset >> shift`."""
    _immutable_fields_ = ["leaves[*]", "shift", "count", "are_real"]

    def __init__(self, leaves, size):
        # type: (List[Leaf], int) -> None
        self.leaves = leaves[:]
        offsets = size
        for leaf in leaves:
            offsets |= leaf.offset
        shift = 0
        while offsets > 0 and not offsets >> shift & 1:
            shift += 1
        self.shift = shift
        self.count = size >> shift
        self.are_real = len([leaf for leaf in leaves if not isinstance(leaf.scalar, Real)]) == 0


_NONE = Slots([], 0)


@jit.elidable
def slots_of(plain):
    # type: (CType) -> Slots
    """For a type with a size. None if it is large, or if its parts share bytes."""
    if plain.slots is None:
        leaves = []  # type: List[Leaf]
        plain.slots = _NONE
        if _gather(plain, 0, leaves) and leaves:
            slots = Slots(leaves, plain.size())
            if slots.count <= MAX_SLOTS:
                plain.slots = slots
    return None if plain.slots is _NONE else plain.slots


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
