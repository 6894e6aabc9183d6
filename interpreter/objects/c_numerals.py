"""The C library's strtod and snprintf, which decide every case that has no fast path.

Untranslated, they are reached through ctypes, because rffi would start a C compiler.
"""
import ctypes
from typing import Tuple

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects import c_errno, c_locale

# Holds "%99.99f" of the largest double.
MAX_FORMATTED_LENGTH = 512

_headers = ExternalCompilationInfo(includes=["stdio.h", "stdlib.h"])
_strtod = rffi.llexternal(
    "strtod", [rffi.CCHARP, rffi.CCHARPP], rffi.DOUBLE,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)
_snprintf = rffi.llexternal(
    "snprintf", [rffi.CCHARP, rffi.SIZE_T, rffi.CCHARP, rffi.DOUBLE], rffi.INT,
    compilation_info=_headers, sandboxsafe=True, _nowrapper=True)

_host_libc = ctypes.CDLL(None)
_host_libc.strtod.restype = ctypes.c_double


@c_errno.preserved
def strtod(text):
    # type: (str) -> Tuple[float, int]
    """The number at the start of `text`, and how many characters it takes."""
    if not we_are_translated():
        return _host_strtod(text)
    assert text is not None
    with rffi.scoped_view_charp(text) as start:
        with lltype.scoped_alloc(rffi.CCHARPP.TO, 1) as end:
            former = c_locale.enter()
            value = _strtod(start, end)
            c_locale.leave(former)
            return value, rffi.cast(lltype.Signed, end[0]) - rffi.cast(lltype.Signed, start)


def _host_strtod(text):
    # type: (str) -> Tuple[float, int]
    start = ctypes.create_string_buffer(text)
    end = ctypes.c_void_p()
    former = c_locale.enter()
    value = _host_libc.strtod(start, ctypes.byref(end))
    c_locale.leave(former)
    return value, int(end.value - ctypes.addressof(start))


@jit.dont_look_inside
def format_double(directive, value):
    # type: (str, float) -> str
    """`directive` is one floating-point conversion, with a width and precision below 100."""
    if not we_are_translated():
        return _host_format_double(directive, value)
    with rffi.scoped_str2charp(directive) as c_directive:
        with lltype.scoped_alloc(rffi.CCHARP.TO, MAX_FORMATTED_LENGTH) as output:
            former = c_locale.enter()
            _snprintf(output, rffi.cast(rffi.SIZE_T, MAX_FORMATTED_LENGTH), c_directive, value)
            c_locale.leave(former)
            return rffi.charp2str(output)


def _host_format_double(directive, value):
    # type: (str, float) -> str
    output = ctypes.create_string_buffer(MAX_FORMATTED_LENGTH)
    former = c_locale.enter()
    _host_libc.snprintf(
        output, ctypes.c_size_t(MAX_FORMATTED_LENGTH), directive, ctypes.c_double(value))
    c_locale.leave(former)
    return output.value
