"""Puts the thread in the "C" locale for one conversion, so that the decimal point is always `.`.

Untranslated, the C library is reached through ctypes, because rffi would start a C compiler.
"""
import ctypes
from typing import Any

from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_headers = ExternalCompilationInfo(includes=["locale.h"])
# The C library has this locale ready, so asking for it neither allocates nor fails.
_newlocale = rffi.llexternal(
    "newlocale", [rffi.INT, rffi.CCHARP, rffi.VOIDP], rffi.VOIDP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)
_uselocale = rffi.llexternal(
    "uselocale", [rffi.VOIDP], rffi.VOIDP,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)
_NAME = rffi.CConstant('"C"', rffi.CCHARP)

_host_libc = ctypes.CDLL(None)
_host_libc.newlocale.restype = _host_libc.uselocale.restype = ctypes.c_void_p


def enter():
    # type: () -> Any
    """Returns the former locale, for `leave`."""
    if not we_are_translated():
        return _host_libc.uselocale(ctypes.c_void_p(_host_libc.newlocale(0, "C", None)))
    return _uselocale(_newlocale(rffi.cast(rffi.INT, 0), _NAME, lltype.nullptr(rffi.VOIDP.TO)))


def leave(former):
    # type: (Any) -> None
    if we_are_translated():
        _uselocale(former)
    else:
        _host_libc.uselocale(ctypes.c_void_p(former))
