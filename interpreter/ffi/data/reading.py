"""From C's values to Lua's."""
from rpython.rlib import jit

from interpreter.ffi import words
from interpreter.ffi.data import raw
from interpreter.ffi.data.mismatches import Mismatch, unknown_size
from interpreter.ffi.data.values import (
    W_Integral, W_Located, W_Pointer, W_Real, W_Type, copy_aggregate, new_aggregate)
from interpreter.ffi.types import primitives
from interpreter.ffi.types.derived import reference_to
from interpreter.ffi.types.model import (
    WORD, Array, BitField, Bool, Complex, CType, Integer, Integral, Pointer, Real, Record,
    Reference, Scalar, Sequence)
from interpreter.ffi.types.names import name_of, number_of
from interpreter.objects.numbers import W_Float, W_Int, W_Number, wrap_int
from interpreter.objects.values import W_Root, wrap_bool


def wrap_word(scalar, word):
    # type: (Scalar, int) -> W_Root
    """`word` is within the range of the scalar, which is no real."""
    if isinstance(scalar, Integer) and scalar.width < WORD:
        return W_Int(word)
    if isinstance(scalar, Pointer):
        return W_Pointer(scalar, word, raw.NO_OWNER)
    return wrap_bool(word != 0) if isinstance(scalar, Bool) else W_Integral(scalar, word)


def load(ctype, w_base, offset, index):
    # type: (CType, W_Located, int, int) -> W_Root
    """Item `index` of those that start at `offset`. A struct or an array is not copied."""
    plain = ctype.plain
    if isinstance(plain, Scalar):
        if plain.width > WORD:
            raise Mismatch("cannot convert '%s' to 'number'" % name_of(plain))
        if isinstance(plain, Real):
            return W_Float(w_base.load_real(plain, offset, index))
        w_value = wrap_word(plain, w_base.load_word(plain, offset, index))
        if isinstance(plain, Reference):
            assert isinstance(w_value, W_Pointer)
            return load(plain.target, w_value, 0, 0)
        return w_value
    offset = words.add(offset, words.multiply(index, plain.size()))
    if isinstance(plain, Record) or isinstance(plain, Array):
        return w_base.part(reference_to(ctype), offset)
    if not isinstance(plain, Sequence):
        raise unknown_size()
    w_copy = new_aggregate(plain)
    copy_aggregate(plain, w_copy, 0, w_base, offset)
    return w_copy


def dereferenced(w_value):
    # type: (W_Root) -> W_Root
    """For a reference to a scalar, that scalar as cdata. Any other value stays as it is."""
    if isinstance(w_value, W_Pointer):
        reference = w_value.known_type().plain
        if isinstance(reference, Reference):
            scalar = reference.target.plain
            if isinstance(scalar, Scalar) and scalar.width <= WORD:
                if isinstance(scalar, Real):
                    return W_Real(scalar, w_value.load_real(scalar, 0, 0))
                word = w_value.load_word(scalar, 0, 0)
                if isinstance(scalar, Pointer):
                    return W_Pointer(scalar, word, raw.NO_OWNER)
                return W_Integral(scalar, word)
    return w_value


def unit_of(field):
    # type: (BitField) -> Scalar
    unit = field.unit
    return (primitives.UINT32 if unit == 4 else primitives.UINT8 if unit == 1 else
            primitives.UINT16 if unit == 2 else primitives.UINT64)


@jit.unroll_safe
def load_bits(field, w_base):
    # type: (BitField, W_Located) -> W_Root
    unit, scalar = unit_of(field), field.ctype.plain
    assert isinstance(scalar, Integral)
    word = words.shift_right(w_base.load_word(unit, field.offset, 0), field.shift)
    for i in range(1, (field.shift + field.bits - 1) // (8 * unit.width) + 1):
        word |= words.shift_left(w_base.load_word(unit, field.offset, i),
                                 8 * unit.width * i - field.shift)
    if scalar.is_signed():
        word = words.sign_extended(word, field.bits)
    else:
        word &= words.shift_right(-1, 64 - field.bits)
    if isinstance(scalar, Bool) or scalar.width == WORD:
        return wrap_word(scalar, word)
    return W_Int(word)


def is_signed(w_integral):
    # type: (W_Integral) -> bool
    scalar = w_integral.known_type().plain
    assert isinstance(scalar, Scalar)
    return scalar.is_signed()


def number_in(w_value):
    # type: (W_Root) -> W_Number
    """What `tonumber` makes of cdata."""
    w_value = dereferenced(w_value)
    if isinstance(w_value, W_Integral):
        if w_value.known_type().size() < WORD:
            return W_Int(w_value.word)
        if w_value.word >= 0 or is_signed(w_value):
            return wrap_int(w_value.word)
        return W_Float(words.to_float(w_value.word, False))
    if isinstance(w_value, W_Real):
        return W_Float(w_value.value)
    if isinstance(w_value, W_Type):
        return W_Int(number_of(w_value.known_type()))
    if isinstance(w_value, W_Located):
        plain = w_value.value_type()
        if isinstance(plain, Complex):
            part = plain.element
            if isinstance(part, Real) and part.width <= WORD:
                return W_Float(w_value.load_real(part, 0, 0))
    return None
