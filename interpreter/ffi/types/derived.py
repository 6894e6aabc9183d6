"""Types that are made of other types. Each is made once."""
from rpython.rlib import jit
from rpython.rlib.rweakref import RWeakValueDictionary

from interpreter.ffi.types.model import (
    WORD, Array, CType, Function, Pointer, Reference, Sequence, Variant, Vector)

# Keys of `variants` beside those of qualifiers and alignments, which are positive.
SHORT_POINTER = 0


@jit.elidable
def pointer_to(target):
    # type: (CType) -> Pointer
    if target.pointer is None:
        target.pointer = Pointer(target, WORD)
    return target.pointer


@jit.elidable
def reference_to(target):
    # type: (CType) -> Reference
    if target.reference is None:
        target.reference = Reference(target, WORD)
    return target.reference


def short_pointer_to(target):
    # type: (CType) -> CType
    """`__ptr32`."""
    return _known(target, SHORT_POINTER) or _keep(target, SHORT_POINTER, Pointer(target, 4))


def vector_of(element, length):
    # type: (CType, int) -> CType
    return _known(element, -length) or _keep(element, -length, Vector(element, length))


def array_of(element, length):
    # type: (CType, int) -> CType
    """They are held weakly, since a program may spell out any number of lengths."""
    if element.arrays is None:
        element.arrays = RWeakValueDictionary(int, Sequence)
    array = element.arrays.get(length)
    # The size differs if a definition of the element has been taken back.
    if array is None or length > 0 and array.total != length * element.size():
        array = Array(element, length)
        element.arrays.set(length, array)
    return array


def qualified(ctype, qualifiers):
    # type: (CType, int) -> CType
    """With these as well. Those of an array belong to its elements."""
    plain = ctype.plain
    if qualifiers == 0 or isinstance(plain, Function):
        return ctype
    if isinstance(plain, Array):
        plain = array_of(qualified(plain.element, qualifiers), plain.length)
        qualifiers = 0
    return _variant(plain, ctype.qualifiers | qualifiers,
                    ctype.own_alignment if isinstance(ctype, Variant) else 0)


def aligned(ctype, alignment):
    # type: (CType, int) -> CType
    return _variant(ctype.plain, ctype.qualifiers, alignment)


def _variant(plain, qualifiers, alignment):
    # type: (CType, int, int) -> CType
    key = alignment << 2 | qualifiers
    if key == 0:
        return plain
    return _known(plain, key) or _keep(plain, key, Variant(plain, qualifiers, alignment))


def _known(base, key):
    # type: (CType, int) -> CType
    return None if base.variants is None else base.variants.get(key, None)


def _keep(base, key, ctype):
    # type: (CType, int, CType) -> CType
    if base.variants is None:
        base.variants = {}
    base.variants[key] = ctype
    return ctype
