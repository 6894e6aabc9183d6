"""The thread's `errno`, in a translated program. Untranslated, rffi keeps a copy of its own.

A program reads it with `ffi.errno` some time after its call of C, so the work in between must leave
it alone wherever LuaJIT does.
"""
from typing import Any, Callable

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import rffi
from rpython.tool.sourcetools import func_with_new_name
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_location = rffi.llexternal(
    "__errno_location", [], rffi.INTP,
    compilation_info=ExternalCompilationInfo(includes=["errno.h"]), _nowrapper=True)


def current():
    # type: () -> int
    return intmask(_location()[0])


def preserved(function):
    # type: (Callable[..., Any]) -> Callable[..., Any]
    """The same function, after which `errno` is what it was before."""
    def call(*arguments):
        # type: (*Any) -> Any
        if not we_are_translated():
            return function(*arguments)
        former = current()
        try:
            return function(*arguments)
        finally:
            _location()[0] = rffi.cast(rffi.INT, former)
    return jit.dont_look_inside(func_with_new_name(call, function.__name__))
