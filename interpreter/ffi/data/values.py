"""The classes of cdata. A trace makes none of them that it does not have to keep."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong, longlong2float
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import intmask, r_int64, r_uint

from interpreter.ffi.data import raw
from interpreter.ffi.types.compatibility import referent
from interpreter.ffi.types.model import CType, Real, Scalar
from interpreter.ffi.types.slots import Slots, slots_of
from interpreter.objects.cdata import Mortality, W_Cdata


class W_Typed(W_Cdata):
    _attrs_ = ["ctype"]
    _immutable_fields_ = ["ctype"]
    ctype = None  # type: CType

    @try_inline
    def known_type(self):
        # type: () -> CType
        return jit.promote(self.ctype)

    def value_type(self):
        # type: () -> CType
        """Plain, and no reference."""
        return referent(self.known_type())


class W_Type(W_Typed):
    """What `ffi.typeof` gives."""

    def __init__(self, ctype):
        # type: (CType) -> None
        self.ctype = ctype


@jit.elidable
def wrap_type(ctype):
    # type: (CType) -> W_Type
    w_type = ctype.w_type
    if w_type is None:
        w_type = ctype.w_type = W_Type(ctype)
    assert isinstance(w_type, W_Type)
    return w_type


class W_Integral(W_Typed):
    _immutable_fields_ = ["word"]

    def __init__(self, ctype, word):
        # type: (CType, int) -> None
        self.ctype = ctype
        self.word = word


class W_Real(W_Typed):
    _immutable_fields_ = ["value"]

    def __init__(self, ctype, value):
        # type: (CType, float) -> None
        self.ctype = ctype
        self.value = value


class W_Located(W_Typed):
    """A way to memory: to the target of a pointer or a reference, and otherwise to its own.

    A scalar there is at `offset` bytes, and `index` scalars of its kind further on.
    """
    _attrs_ = ["own_mortality"]
    own_mortality = None  # type: Mortality

    def mortality(self):
        # type: () -> Mortality
        return self.own_mortality

    def start(self):
        # type: () -> int
        """The address, for which the memory may have to be made first."""
        raise NotImplementedError

    def owner(self):
        # type: () -> raw.Owner
        """After `start`."""
        raise NotImplementedError

    def part(self, reference, offset):
        # type: (CType, int) -> W_Located
        raise NotImplementedError

    def load_word(self, scalar, offset, index):
        # type: (Scalar, int, int) -> int
        raise NotImplementedError

    def store_word(self, scalar, offset, index, word):
        # type: (Scalar, int, int, int) -> None
        """`word` is within the range of the scalar."""
        raise NotImplementedError

    def load_real(self, scalar, offset, index):
        # type: (Scalar, int, int) -> float
        raise NotImplementedError

    def store_real(self, scalar, offset, index, value):
        # type: (Scalar, int, int, float) -> None
        """`value` has the precision of the scalar."""
        raise NotImplementedError

    def has_block(self):
        # type: () -> bool
        """Without one, all of its padding is zero."""
        return True


@try_inline
def _as_index(offset, width):
    # type: (int, int) -> int
    """The part of an offset that a trace can leave to the addressing mode."""
    return offset // width if jit.we_are_jitted() and jit.isconstant(offset) else 0


class W_Pointer(W_Located):
    """Also a reference, a function, or an aggregate in a block of its own."""
    _immutable_fields_ = ["word", "block"]

    def __init__(self, ctype, word, block):
        # type: (CType, int, raw.Owner) -> None
        self.ctype = ctype
        self.word = word
        self.block = block

    def start(self):
        # type: () -> int
        return self.word

    def owner(self):
        # type: () -> raw.Owner
        return self.block

    def part(self, reference, offset):
        # type: (CType, int) -> W_Located
        return W_Pointer(reference, intmask(self.word + offset), self.block)

    def load_word(self, scalar, offset, index):
        # type: (Scalar, int, int) -> int
        width, more = scalar.width, _as_index(offset, scalar.width)
        word = raw.load_word(
            width, scalar.is_signed(), self.word + (offset - more * width), index + more)
        raw.keep(self.block)
        return word

    def store_word(self, scalar, offset, index, word):
        # type: (Scalar, int, int, int) -> None
        width, more = scalar.width, _as_index(offset, scalar.width)
        raw.store_word(width, self.word + (offset - more * width), index + more, word)
        raw.keep(self.block)

    def load_real(self, scalar, offset, index):
        # type: (Scalar, int, int) -> float
        width, more = scalar.width, _as_index(offset, scalar.width)
        value = raw.load_real(width, self.word + (offset - more * width), index + more)
        raw.keep(self.block)
        return value

    def store_real(self, scalar, offset, index, value):
        # type: (Scalar, int, int, float) -> None
        width, more = scalar.width, _as_index(offset, scalar.width)
        raw.store_real(width, self.word + (offset - more * width), index + more, value)
        raw.keep(self.block)


class W_VariableSized(W_Pointer):
    _immutable_fields_ = ["size"]

    def __init__(self, ctype, word, block, size):
        # type: (CType, int, raw.Owner, int) -> None
        W_Pointer.__init__(self, ctype, word, block)
        self.size = size


class W_Loose(W_Located):
    """A small aggregate whose scalars are in a list, which a trace can keep in registers.

    They move to a block, `w_fixed`, when the address is first needed, an index is out of range, or
    the padding gets anything but zeros.
    """
    _attrs_ = ["w_fixed"]
    w_fixed = None  # type: W_Pointer

    def _slots(self):
        # type: () -> Slots
        return slots_of(self.known_type().plain)

    def _slot(self, scalar, offset, index):
        # type: (Scalar, int, int) -> int
        """Negative if the scalar is to be found in the block."""
        if self.w_fixed is not None:
            return -1
        slots = self._slots()
        slot = intmask(offset + index * scalar.width) >> slots.shift
        return slot if r_uint(slot) < r_uint(slots.count) else -1

    def has_block(self):
        # type: () -> bool
        return self.w_fixed is not None

    def fixed(self):
        # type: () -> W_Pointer
        if self.w_fixed is None:
            ctype = self.known_type()
            address, block = raw.allocate(ctype.size(), ctype.alignment())
            w_fixed = W_Pointer(ctype, address, block)
            copy_scalars(self._slots(), w_fixed, 0, self, 0)
            self.w_fixed = w_fixed
        return self.w_fixed

    def start(self):
        # type: () -> int
        return self.fixed().word

    def owner(self):
        # type: () -> raw.Owner
        return self.fixed().block

    def part(self, reference, offset):
        # type: (CType, int) -> W_Located
        return W_LoosePart(reference, self, offset)

    def word_in(self, slot):
        # type: (int) -> int
        raise NotImplementedError

    def set_word_in(self, slot, word):
        # type: (int, int) -> None
        raise NotImplementedError

    def real_in(self, slot):
        # type: (int) -> float
        raise NotImplementedError

    def set_real_in(self, slot, value):
        # type: (int, float) -> None
        raise NotImplementedError

    def load_word(self, scalar, offset, index):
        # type: (Scalar, int, int) -> int
        slot = self._slot(scalar, offset, index)
        return self.word_in(slot) if slot >= 0 else self.fixed().load_word(scalar, offset, index)

    def store_word(self, scalar, offset, index, word):
        # type: (Scalar, int, int, int) -> None
        slot = self._slot(scalar, offset, index)
        if slot >= 0:
            self.set_word_in(slot, word)
        else:
            self.fixed().store_word(scalar, offset, index, word)

    def load_real(self, scalar, offset, index):
        # type: (Scalar, int, int) -> float
        slot = self._slot(scalar, offset, index)
        return self.real_in(slot) if slot >= 0 else self.fixed().load_real(scalar, offset, index)

    def store_real(self, scalar, offset, index, value):
        # type: (Scalar, int, int, float) -> None
        slot = self._slot(scalar, offset, index)
        if slot >= 0:
            self.set_real_in(slot, value)
        else:
            self.fixed().store_real(scalar, offset, index, value)


def _bits_of(value):
    # type: (float) -> int
    return intmask(float2longlong(value))


def _real_of(bits):
    # type: (int) -> float
    return longlong2float(r_int64(bits))


class W_LooseWords(W_Loose):
    _immutable_fields_ = ["words"]

    def __init__(self, ctype, count):
        # type: (CType, int) -> None
        self.ctype = ctype
        self.words = [0] * count  # type: List[int]

    def word_in(self, slot):
        # type: (int) -> int
        return self.words[slot]

    def set_word_in(self, slot, word):
        # type: (int, int) -> None
        self.words[slot] = word

    def real_in(self, slot):
        # type: (int) -> float
        return _real_of(self.words[slot])

    def set_real_in(self, slot, value):
        # type: (int, float) -> None
        self.words[slot] = _bits_of(value)


class W_LooseReals(W_Loose):
    """For a type that has no other scalars."""
    _immutable_fields_ = ["reals"]

    def __init__(self, ctype, count):
        # type: (CType, int) -> None
        self.ctype = ctype
        self.reals = [0.0] * count  # type: List[float]

    def real_in(self, slot):
        # type: (int) -> float
        return self.reals[slot]

    def set_real_in(self, slot, value):
        # type: (int, float) -> None
        self.reals[slot] = value


class W_LoosePart(W_Located):
    _immutable_fields_ = ["w_whole", "offset"]

    def __init__(self, reference, w_whole, offset):
        # type: (CType, W_Loose, int) -> None
        self.ctype = reference
        self.w_whole = w_whole
        self.offset = offset

    def start(self):
        # type: () -> int
        return self.w_whole.start() + self.offset

    def owner(self):
        # type: () -> raw.Owner
        return self.w_whole.owner()

    def part(self, reference, offset):
        # type: (CType, int) -> W_Located
        return W_LoosePart(reference, self.w_whole, self.offset + offset)

    def load_word(self, scalar, offset, index):
        # type: (Scalar, int, int) -> int
        return self.w_whole.load_word(scalar, self.offset + offset, index)

    def store_word(self, scalar, offset, index, word):
        # type: (Scalar, int, int, int) -> None
        self.w_whole.store_word(scalar, self.offset + offset, index, word)

    def load_real(self, scalar, offset, index):
        # type: (Scalar, int, int) -> float
        return self.w_whole.load_real(scalar, self.offset + offset, index)

    def store_real(self, scalar, offset, index, value):
        # type: (Scalar, int, int, float) -> None
        self.w_whole.store_real(scalar, self.offset + offset, index, value)

    def has_block(self):
        # type: () -> bool
        return self.w_whole.has_block()


def new_aggregate(ctype):
    # type: (CType) -> W_Located
    """Zeroed, for a type with a fixed size."""
    slots = slots_of(ctype.plain)
    if slots is None:
        address, block = raw.allocate(ctype.size(), ctype.alignment())
        return W_Pointer(ctype, address, block)
    return W_LooseReals(ctype, slots.count) if slots.are_real else W_LooseWords(ctype, slots.count)


@jit.unroll_safe
def copy_scalars(slots, w_target, target_offset, w_source, source_offset):
    # type: (Slots, W_Located, int, W_Located, int) -> None
    for leaf in slots.leaves:
        scalar, to, at = leaf.scalar, target_offset + leaf.offset, source_offset + leaf.offset
        if isinstance(scalar, Real):
            w_target.store_real(scalar, to, 0, w_source.load_real(scalar, at, 0))
        else:
            w_target.store_word(scalar, to, 0, w_source.load_word(scalar, at, 0))


@jit.unroll_safe
def _copy_padding(slots, w_target, target_offset, w_source, source_offset):
    # type: (Slots, W_Located, int, W_Located, int) -> None
    for gap in slots.padding:
        word = 0
        if w_source.has_block():
            word = w_source.load_word(gap.scalar, source_offset + gap.offset, 0)
        _store_padding(gap.scalar, w_target, target_offset + gap.offset, word)


def _store_padding(scalar, w_target, offset, word):
    # type: (Scalar, W_Located, int, int) -> None
    if w_target.has_block() or word != 0:
        w_target.start()  # makes the block
        w_target.store_word(scalar, offset, 0, word)


def copy_aggregate(plain, w_target, target_offset, w_source, source_offset):
    # type: (CType, W_Located, int, W_Located, int) -> None
    slots = slots_of(plain)
    if slots is None:
        copy_bytes(plain.size(), w_target, target_offset, w_source, source_offset)
    else:
        copy_scalars(slots, w_target, target_offset, w_source, source_offset)
        _copy_padding(slots, w_target, target_offset, w_source, source_offset)


def copy_bytes(size, w_target, target_offset, w_source, source_offset):
    # type: (int, W_Located, int, W_Located, int) -> None
    raw.copy(w_target.start() + target_offset, w_source.start() + source_offset, size)
    raw.keep(w_target.owner())
    raw.keep(w_source.owner())


@jit.unroll_safe
def clear(plain, w_target, offset):
    # type: (CType, W_Located, int) -> None
    slots = slots_of(plain)
    if slots is None:
        raw.fill(w_target.start() + offset, 0, plain.size())
        raw.keep(w_target.owner())
        return
    for leaf in slots.leaves:
        if isinstance(leaf.scalar, Real):
            w_target.store_real(leaf.scalar, offset + leaf.offset, 0, 0.0)
        else:
            w_target.store_word(leaf.scalar, offset + leaf.offset, 0, 0)
    for gap in slots.padding:
        _store_padding(gap.scalar, w_target, offset + gap.offset, 0)
