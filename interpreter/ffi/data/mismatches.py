"""The error for a value that does not suit a C type."""
from rpython.rlib import jit

from interpreter.ffi.data.values import W_Type, W_Typed
from interpreter.ffi.types.compatibility import referent
from interpreter.ffi.types.model import CType
from interpreter.ffi.types.names import name_of
from interpreter.objects.errors import BadArgument, Fault
from interpreter.objects.values import W_Root, type_name


class Mismatch(Fault):
    """`position` is that of the argument that is to blame, or 0 while none is."""

    def __init__(self, reason):
        # type: (str) -> None
        Fault.__init__(self, reason)
        self.reason = reason
        self.position = 0

    def as_bad_argument(self, position):
        # type: (int) -> BadArgument
        return BadArgument(self.position or position, self.reason)


@jit.dont_look_inside
def describe(w_value):
    # type: (W_Root) -> str
    if isinstance(w_value, W_Type):
        return "ctype<%s>" % name_of(w_value.ctype)
    if not isinstance(w_value, W_Typed):
        return type_name(w_value)
    ctype = w_value.ctype
    return name_of(ctype if referent(ctype) is ctype.plain else referent(ctype))


def cannot_convert(w_value, ctype):
    # type: (W_Root, CType) -> Mismatch
    return Mismatch("cannot convert '%s' to '%s'" % (describe(w_value), name_of(ctype)))


def too_many_initializers(ctype):
    # type: (CType) -> Mismatch
    return Mismatch("too many initializers for '%s'" % name_of(ctype))


def unknown_size():
    # type: () -> Mismatch
    return Mismatch("size of C type is unknown or too large")
