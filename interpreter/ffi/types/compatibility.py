"""Which types may stand for each other."""
from rpython.rlib import jit

from interpreter.ffi.types.model import (
    Bool, CType, Function, Integral, Pointer, Record, Reference, Sequence, Void)


def referent(ctype):
    # type: (CType) -> CType
    """The plain type, and for a reference that of what it refers to."""
    plain = ctype.plain
    return plain.target.plain if isinstance(plain, Reference) else plain


def item_of(plain):
    # type: (CType) -> CType
    """What a pointer points to or a sequence holds; otherwise None."""
    if isinstance(plain, Pointer):
        return plain.target
    return plain.element if isinstance(plain, Sequence) else None


@jit.elidable
def may_point_to(wanted, given):
    # type: (CType, CType) -> bool
    """Whether a pointer to `given` converts to a pointer to `wanted` without a cast."""
    if given.qualifiers & ~wanted.qualifiers:
        return False
    return (isinstance(wanted.plain, Void) or isinstance(given.plain, Void) or
            are_alike(wanted.plain, given.plain))


@jit.elidable
def are_alike(left, right):
    # type: (CType, CType) -> bool
    """Of plain types. As in LuaJIT, signs do not count, and nor do the parameters of functions."""
    while left is not right:
        if left.size() != right.size():
            return False
        left_item, right_item = item_of(left), item_of(right)
        if left_item is None or right_item is None:
            return (_is_whole_number(left) and _is_whole_number(right) or
                    isinstance(left, Function) and isinstance(right, Function))
        if (isinstance(left, Pointer) != isinstance(right, Pointer) or
                left_item.qualifiers != right_item.qualifiers):
            return False
        left, right = left_item.plain, right_item.plain
    return True


def _is_whole_number(plain):
    # type: (CType) -> bool
    return isinstance(plain, Integral) and not isinstance(plain, Bool)


def is_instance(wanted, given):
    # type: (CType, CType) -> bool
    """What `ffi.istype` says."""
    wanted, given = referent(wanted), referent(given)
    if wanted is given:
        return True
    if isinstance(wanted, Record):
        return isinstance(given, Pointer) and given.target.plain is wanted
    wanted_item, given_item = item_of(wanted), item_of(given)
    return (wanted_item is not None and given_item is not None and
            isinstance(wanted, Pointer) == isinstance(given, Pointer) and
            wanted.size() == given.size() and are_alike(wanted_item.plain, given_item.plain))
