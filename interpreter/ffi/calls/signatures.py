"""Describes functions to libffi.

A description has the result and then each parameter: `v` for void, `w` for any integer or pointer,
`f` for a float, `d` for a double, or `{SIZE ALIGNMENT PARTS}` for an aggregate. The parts only
choose its registers: `f`, `d`, `b` for a byte of an integer, and `m` to pass it in memory.
`W` and `D` are `w` and `d` as the first half of an aggregate, which the next argument completes.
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
# For arguments, on x86-64.
WORD_REGISTERS, REAL_REGISTERS = 6, 8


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
    """For a call."""
    return _prepare(result, _describe_each(parameters) if IS_ARM else _split(result, parameters))


def signature_of_callback(function):
    # type: (Function) -> int
    return _prepare(function.result, _describe_each(function.parameters))


def _prepare(result, arguments):
    # type: (CType, List[str]) -> int
    description = _describe(result.plain) + "".join(arguments)
    signature = _known.by_description.get(description, 0)
    if signature == 0:
        signature = native.new_signature(description, len(description), len(arguments))
        if signature == 0:
            raise Mismatch("this call needs libffi, which cannot be loaded")
        _known.by_description[description] = signature
    return signature


def _split(result, parameters):
    # type: (CType, List[CType]) -> List[str]
    """Describes an aggregate that goes in registers as the scalars that fill them.

    libffi 3.4.4 copies all of it to the place of its first register, and after the last integer
    register comes the first real one.
    """
    words, reals = 0, 0
    if not isinstance(result.plain, Void) and not _registers_for(result.plain):
        words = 1  # for the address of the result
    arguments = []
    for parameter in parameters:
        classes = _registers_for(parameter.plain)
        more_words, more_reals = words + classes.count("w"), reals + classes.count("d")
        if not classes or more_words > WORD_REGISTERS or more_reals > REAL_REGISTERS:
            arguments.append(_describe(parameter.plain))
            continue
        words, reals = more_words, more_reals
        if len(classes) == 2:
            arguments.append("W" if classes[0] == "w" else "D")
        arguments.append("w" if classes[-1] == "w" else "d")
    return arguments


def _registers_for(plain):
    # type: (CType) -> str
    """On x86-64: a `w` or a `d` for each, and none for what always goes in memory."""
    description = _describe(plain)
    if isinstance(plain, Scalar):
        return "w" if description == "w" else "d"
    if plain.size() > 2 * WORD or description.endswith("m}"):
        return ""
    return "".join(["w" if part[0] == "b" else "d" for part in _parts(plain)])


def _describe_each(parameters):
    # type: (List[CType]) -> List[str]
    return [_describe(each.plain) for each in parameters]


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
                          "m" if size > MAX_SIZE_IN_REGISTERS else "".join(_parts(plain)))


def _parts(plain):
    # type: (CType) -> List[str]
    """Those of each word that holds anything."""
    kinds = [" "] * plain.size()
    if not _mark(plain, 0, kinds) and not IS_ARM:
        return ["m"]
    parts = []
    for start in range(0, len(kinds), WORD):
        piece = kinds[start:start + WORD]
        if "d" in piece and "b" not in piece:
            parts.append("d")
        elif "f" in piece and "b" not in piece:
            parts.append("f" * (len(piece) // 4))
        elif "b" in piece or start == 0:  # which only bit fields without a name can have filled
            parts.append("b" * len(piece))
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
