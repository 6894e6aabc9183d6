"""Describes functions to libffi.

A description has the result and then each parameter: `v` for void, `w` for any integer or pointer,
`f` for a float, `d` for a double, or `{SIZE ALIGNMENT PARTS}` for an aggregate. The parts only
choose its registers: `f`, `d`, `b` for a byte of an integer, and `m` to pass it in memory.
"""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.ffi.calls import native
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.types.layout import round_up
from interpreter.ffi.types.model import (
    WORD, BitField, Complex, CType, Function, Real, Record, Scalar, Sequence, Vector, Void)
from interpreter.ffi.types.names import name_of
from interpreter.ffi.types.primitives import IS_ARM

# In the buffer of a call, the result and each argument take a multiple of this.
SLOT_ALIGNMENT = 16
# Four doubles, on ARM.
MAX_SIZE_IN_REGISTERS = 32
# An argument is copied to the C stack.
MAX_SIZE_BY_VALUE = 1 << 16


class _Known(object):
    def __init__(self):
        # type: () -> None
        self.by_description = {}  # type: Dict[str, int]


_known = _Known()


def slot_size(ctype):
    # type: (CType) -> int
    return round_up(max(ctype.size(), 1), SLOT_ALIGNMENT)


def signature_of(function):
    # type: (Function) -> int
    if function.signature == 0:
        function.signature = signature_for(function.result, function.parameters)
    return function.signature


@jit.dont_look_inside
def signature_for(result, parameters):
    # type: (CType, List[CType]) -> int
    description = _describe(result.plain) + "".join([_describe(each.plain) for each in parameters])
    signature = _known.by_description.get(description, 0)
    if signature == 0:
        signature = native.new_signature(description, len(description), len(parameters))
        if signature == 0:
            raise Mismatch("this call needs libffi, which cannot be loaded")
        _known.by_description[description] = signature
    return signature


def _unsupported(plain):
    # type: (CType) -> Mismatch
    return Mismatch("cannot pass '%s' by value" % name_of(plain))


def _describe(plain):
    # type: (CType) -> str
    if isinstance(plain, Void):
        return "v"
    if isinstance(plain, Scalar) and plain.width <= WORD:
        return "w" if not isinstance(plain, Real) else "f" if plain.width == 4 else "d"
    size = plain.size()
    if not (isinstance(plain, Record) or isinstance(plain, Complex)) or not (
            0 < size <= MAX_SIZE_BY_VALUE):
        raise _unsupported(plain)
    return "{%d %d%s}" % (size, min(plain.alignment(), SLOT_ALIGNMENT),
                          "m" if size > MAX_SIZE_IN_REGISTERS else _parts(plain))


def _parts(plain):
    # type: (CType) -> str
    kinds = [" "] * plain.size()
    if not _mark(plain, 0, kinds) and not IS_ARM:
        return "m"
    parts = ""
    for start in range(0, len(kinds), WORD):
        piece = kinds[start:start + WORD]
        if "b" in piece:
            parts += "b" * len(piece)
        elif "d" in piece:
            parts += "d"
        elif "f" in piece:
            parts += "f" * (len(piece) // 4)
    return parts


def _mark(plain, offset, kinds):
    # type: (CType, int, List[str]) -> bool
    """Notes what each byte is part of. False if a scalar is not aligned."""
    is_aligned = True
    if isinstance(plain, Vector) or isinstance(plain, Scalar) and plain.width > WORD:
        raise _unsupported(plain)
    if isinstance(plain, Scalar):
        kind = "b" if not isinstance(plain, Real) else "f" if plain.width == 4 else "d"
        _mark_bytes(kind, offset, offset + plain.width, kinds)
        return offset % plain.width == 0
    if plain.size() <= 0:
        return True
    if isinstance(plain, Sequence):
        for i in range(plain.length):
            is_aligned &= _mark(plain.element.plain, offset + i * plain.element.size(), kinds)
    elif isinstance(plain, Record):
        for member in plain.layout.members:
            start = offset + member.offset
            if isinstance(member, BitField):
                _mark_bytes("b", start, start + (member.shift + member.bits + 7) // 8, kinds)
            else:
                is_aligned &= _mark(member.ctype.plain, start, kinds)
    return is_aligned


def _mark_bytes(kind, start, end, kinds):
    # type: (str, int, int, List[str]) -> None
    for i in range(start, end):
        if kinds[i] != "b":
            kinds[i] = kind
