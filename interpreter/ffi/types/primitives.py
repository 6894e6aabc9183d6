"""The types that need no declaration. All runtimes share them, so they hold no Lua state."""
import platform
from typing import Dict

from interpreter.ffi.types.derived import pointer_to, qualified
from interpreter.ffi.types.model import CONST, VOLATILE, Bool, Complex, CType, Integer, Real, Void

IS_ARM = platform.machine() == "aarch64"
INTEGER_WIDTHS = [1, 2, 4, 8, 16, 32]

_SIGNED = {width: Integer(width, True) for width in INTEGER_WIDTHS}
_UNSIGNED = {width: Integer(width, False) for width in INTEGER_WIDTHS}


def integer(width, is_signed):
    # type: (int, bool) -> Integer
    return _SIGNED[width] if is_signed else _UNSIGNED[width]


VOID = Void()
BOOL, WIDE_BOOL = Bool(1), Bool(4)
CHAR = integer(1, not IS_ARM)
UINT8, UINT16 = integer(1, False), integer(2, False)
INT32, UINT32 = integer(4, True), integer(4, False)
INT64, UINT64 = integer(8, True), integer(8, False)
FLOAT, DOUBLE, LONG_DOUBLE = Real(4), Real(8), Real(16)
COMPLEX_FLOAT, COMPLEX, LONG_COMPLEX = [Complex(part, 2) for part in (FLOAT, DOUBLE, LONG_DOUBLE)]
VOID_POINTER = pointer_to(VOID)
ANY_POINTER = pointer_to(qualified(VOID, CONST | VOLATILE))
STRING = pointer_to(qualified(CHAR, CONST))

TYPEDEFS = {
    "ptrdiff_t": INT64, "ssize_t": INT64, "intptr_t": INT64, "size_t": UINT64, "uintptr_t": UINT64,
    "wchar_t": integer(4, not IS_ARM), "va_list": VOID_POINTER, "__builtin_va_list": VOID_POINTER,
    "__gnuc_va_list": VOID_POINTER}  # type: Dict[str, CType]
for _width in INTEGER_WIDTHS[:4]:
    TYPEDEFS["int%d_t" % (8 * _width)] = integer(_width, True)
    TYPEDEFS["uint%d_t" % (8 * _width)] = integer(_width, False)
