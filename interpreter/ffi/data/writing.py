"""Stores Lua's values in C's memory, by LuaJIT's rules for assignments and initializers."""
from typing import List

from rpython.rlib import jit

from interpreter.ffi import words
from interpreter.ffi.data import raw, scalars
from interpreter.ffi.data.mismatches import Mismatch, cannot_convert, too_many_initializers
from interpreter.ffi.data.reading import unit_of
from interpreter.ffi.data.values import W_Located, clear, copy_aggregate, copy_bytes
from interpreter.ffi.types.compatibility import are_alike
from interpreter.ffi.types.model import (
    UNKNOWN, WORD, Array, BitField, Complex, CType, Integer, Integral, Member, Real, Record, Scalar,
    Sequence, Vector)
from interpreter.ffi.types.slots import MAX_SLOTS, slots_of
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads

# In place of the next index of a table whose values are taken by their names.
BY_NAME = -1


def store(runtime, ctype, w_base, offset, index, w_value):
    # type: (Runtime, CType, W_Located, int, int, W_Root) -> None
    """In item `index` of those that start at `offset`."""
    plain = ctype.plain
    if isinstance(plain, Real) and plain.width <= WORD:
        w_base.store_real(plain, offset, index, scalars.to_real(plain, w_value))
    elif isinstance(plain, Scalar):
        w_base.store_word(plain, offset, index, scalars.to_word(runtime, plain, w_value))
    else:
        offset = words.add(offset, words.multiply(index, plain.size()))
        if isinstance(plain, Sequence):
            store_sequence(runtime, plain, plain.length, w_base, offset, w_value)
        elif isinstance(plain, Record) and plain.size() >= 0:
            _store_record(runtime, plain, w_base, offset, w_value)
        else:
            raise cannot_convert(w_value, plain)


def store_member(runtime, member, w_base, offset, w_value):
    # type: (Runtime, Member, W_Located, int, W_Root) -> None
    if isinstance(member, BitField):
        _store_bits(member, w_base, offset + member.offset, w_value)
    else:
        store(runtime, member.ctype, w_base, offset + member.offset, 0, w_value)


@jit.unroll_safe
def _store_bits(field, w_base, offset, w_value):
    # type: (BitField, W_Located, int, W_Root) -> None
    unit, scalar = unit_of(field), field.ctype.plain
    assert isinstance(scalar, Integral)
    word = scalars.to_integer(scalar, w_value)
    shift, left, index = field.shift, field.bits, 0
    while left > 0:
        bits = min(left, 8 * unit.width - shift)
        mask = words.shift_left(words.shift_right(-1, 64 - bits), shift)
        others = w_base.load_word(unit, offset, index) & ~mask
        w_base.store_word(unit, offset, index, others | words.shift_left(word, shift) & mask)
        word >>= bits & 63
        shift, left, index = 0, left - bits, index + 1


# Sequences. `length` is negative where it is not known.

def store_sequence(runtime, sequence, length, w_base, offset, w_value):
    # type: (Runtime, Sequence, int, W_Located, int, W_Root) -> None
    element = sequence.element.plain
    if isinstance(w_value, W_Table):
        _store_items(runtime, sequence, length, w_base, offset, w_value)
    elif isinstance(sequence, Array):
        if isinstance(w_value, W_String) and isinstance(element, Integer) and element.width == 1:
            _store_text(length if sequence.length != 0 else UNKNOWN, w_base, offset, w_value.text())
        else:
            _copy_array(sequence, w_base, offset, w_value)
    elif not _copy_same_kind(sequence, w_base, offset, w_value):
        if isinstance(w_value, W_Boolean):
            raise cannot_convert(w_value, sequence)
        store(runtime, element, w_base, offset, 0, w_value)
        _complete(sequence, length, w_base, offset, 1, isinstance(sequence, Vector))


def _store_text(length, w_base, offset, text):
    # type: (int, W_Located, int, str) -> None
    size = len(text) + 1
    raw.copy_text(w_base.start() + offset, text, size if length < 0 else min(size, length))
    raw.keep(w_base.owner())


def _copy_array(array, w_base, offset, w_value):
    # type: (Array, W_Located, int, W_Root) -> None
    if isinstance(w_value, W_Located) and array.length >= 0:
        source = w_value.value_type()
        if isinstance(source, Array) and source.length == array.length and (
                not source.element.qualifiers & ~array.element.qualifiers):
            if source.element.plain is array.element.plain:
                copy_aggregate(array, w_base, offset, w_value, 0)
                return
            if are_alike(source.element.plain, array.element.plain):
                copy_bytes(array.total, w_base, offset, w_value, 0)
                return
    raise cannot_convert(w_value, array)


def _copy_same_kind(sequence, w_base, offset, w_value):
    # type: (Sequence, W_Located, int, W_Root) -> bool
    """A complex number into a complex number, or a vector into a vector."""
    if not isinstance(w_value, W_Located):
        return False
    source = w_value.value_type()
    if source is sequence:
        copy_aggregate(sequence, w_base, offset, w_value, 0)
    elif isinstance(source, Vector) and isinstance(sequence, Vector) and (
            source.total == sequence.total):
        copy_bytes(source.total, w_base, offset, w_value, 0)
    elif isinstance(source, Complex) and isinstance(sequence, Complex):
        given, wanted = source.element, sequence.element
        assert isinstance(given, Real) and isinstance(wanted, Real)
        if given.width > WORD or wanted.width > WORD:
            return False
        real, imaginary = w_value.load_real(given, 0, 0), w_value.load_real(given, 0, 1)
        w_base.store_real(wanted, offset, 0, words.rounded(real, wanted.width))
        w_base.store_real(wanted, offset, 1, words.rounded(imaginary, wanted.width))
    else:
        return False
    return True


def _is_short(length):
    # type: (int) -> bool
    return jit.isconstant(length) and 0 <= length <= MAX_SLOTS


@jit.look_inside_iff(lambda runtime, sequence, length, w_base, offset, w_table: _is_short(length))
def _store_items(runtime, sequence, length, w_base, offset, w_table):
    # type: (Runtime, Sequence, int, W_Located, int, W_Table) -> None
    first = 1 if loads.int_item(w_table, 0) is None else 0
    count = 0
    while True:
        w_item = loads.int_item(w_table, first + count)
        if w_item is None:
            break
        if count == length:
            raise too_many_initializers(sequence)
        store(runtime, sequence.element, w_base, offset, count, w_item)
        count += 1
    if sequence.length >= 0:
        _complete(sequence, length, w_base, offset, count, count == 1)


@jit.look_inside_iff(lambda sequence, length, w_base, offset, count, repeats:
                     _is_short(length) and jit.isconstant(count))
def _complete(sequence, length, w_base, offset, count, repeats):
    # type: (Sequence, int, W_Located, int, int, bool) -> None
    """Fills the items from `count` on with zeros, or else with copies of the first."""
    element = sequence.element.plain
    size = element.size()
    if length > MAX_SLOTS or slots_of(element) is None:
        _complete_bytes(w_base.start() + offset, count * size, length * size, repeats)
        raw.keep(w_base.owner())
        return
    for i in range(count, length):
        if repeats:
            copy_aggregate(element, w_base, offset + i * size, w_base, offset)
        else:
            clear(element, w_base, offset + i * size)


def _complete_bytes(start, filled, total, repeats):
    # type: (int, int, int, bool) -> None
    if not repeats:
        raw.fill(start + filled, 0, total - filled)
        return
    while filled < total:
        raw.copy(start + filled, start, min(filled, total - filled))
        filled *= 2


# Structs and unions

def _store_record(runtime, record, w_base, offset, w_value):
    # type: (Runtime, Record, W_Located, int, W_Root) -> None
    if isinstance(w_value, W_Table):
        clear(record, w_base, offset)
        _store_fields(runtime, record, w_base, offset, w_value, 0)
    elif (isinstance(w_value, W_Located) and w_value.value_type() is record and
          record.variable_item_size() < 0):
        copy_aggregate(record, w_base, offset, w_value, 0)
    else:
        raise cannot_convert(w_value, record)


@jit.elidable
def _key_of(member):
    # type: (Member) -> W_String
    return intern(member.name)


@jit.unroll_safe
def _store_fields(runtime, record, w_base, offset, w_table, index):
    # type: (Runtime, Record, W_Located, int, W_Table, int) -> int
    """Takes and returns the next index. The first is 0, though the table may start at 1."""
    for member in record.layout.members:
        inner = member.ctype.plain
        if not member.name:
            assert isinstance(inner, Record)
            index = _store_fields(runtime, inner, w_base, offset + member.offset, w_table, index)
            continue
        if index == 0 and loads.int_item(w_table, 0) is None:
            index = BY_NAME if loads.int_item(w_table, 1) is None else 1
        if index == BY_NAME:
            w_value = loads.field(w_table, _key_of(member))
        else:
            w_value = loads.int_item(w_table, index)
            if w_value is None:
                break
            index += 1
        if w_value is not None:
            store_member(runtime, member, w_base, offset, w_value)
            if record.is_union:
                break
    return index


# Lists of initializers. They are `arguments[first:]`, and the memory is zero.

def _is_whole(plain, w_value):
    # type: (CType, W_Root) -> bool
    """Whether a lone initializer is for all of the aggregate, and not for its first part."""
    if isinstance(w_value, W_Table) or not (isinstance(plain, Array) or isinstance(plain, Record)):
        return True
    if isinstance(w_value, W_String):
        return isinstance(plain, Array)
    return isinstance(w_value, W_Located) and w_value.value_type() is plain


def initialize(runtime, plain, length, w_new, arguments, first):
    # type: (Runtime, CType, int, W_Located, List[W_Root], int) -> None
    count = len(arguments) - first
    if count == 1 and _is_whole(plain, arguments[first]):
        if isinstance(plain, Sequence):
            store_sequence(runtime, plain, length, w_new, 0, arguments[first])
        else:
            store(runtime, plain, w_new, 0, 0, arguments[first])
    elif isinstance(plain, Sequence) and count <= length:
        _initialize_items(runtime, plain, w_new, arguments, first)
        if count == 1:
            _complete(plain, length, w_new, 0, 1, True)
    elif not isinstance(plain, Record) or _initialize_fields(
            runtime, plain, w_new, 0, arguments, first) < len(arguments):
        raise too_many_initializers(plain)


@jit.look_inside_iff(lambda runtime, sequence, w_new, arguments, first: _is_short(len(arguments)))
def _initialize_items(runtime, sequence, w_new, arguments, first):
    # type: (Runtime, Sequence, W_Located, List[W_Root], int) -> None
    for i in range(first, len(arguments)):
        if not jit.we_are_jitted():
            check_interrupt()
        try:
            store(runtime, sequence.element, w_new, 0, i - first, arguments[i])
        except Mismatch as error:
            error.position = i + 1
            raise error


@jit.unroll_safe
def _initialize_fields(runtime, record, w_new, offset, arguments, i):
    # type: (Runtime, Record, W_Located, int, List[W_Root], int) -> int
    """Returns the index of the first argument that it has not used."""
    for member in record.layout.members:
        if i >= len(arguments):
            break
        inner = member.ctype.plain
        if member.name:
            try:
                store_member(runtime, member, w_new, offset, arguments[i])
            except Mismatch as error:
                error.position = i + 1
                raise error
            i += 1
        else:
            assert isinstance(inner, Record)
            i = _initialize_fields(runtime, inner, w_new, offset + member.offset, arguments, i)
        if record.is_union:
            break
    return i
