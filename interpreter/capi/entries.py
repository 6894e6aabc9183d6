"""Declares the functions that C calls, and generates both halves of their wrappers.

    @entry("int", ["int"])
    def lua_isstring(stack, index):

The `lua_State *` comes first and is not listed. The RPython half turns it into its Stack and
catches every error; the C half checks the calling thread, and jumps once RPython has returned.
The C compiler compares each wrapper with its declaration in the headers.
"""
from typing import Any, Callable, Dict, List

from rpython.rlib import rstackovf
from rpython.rlib.debug import fatalerror
from rpython.rlib.entrypoint import secondary_entrypoints
from rpython.rlib.objectmodel import dont_inline
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.capi import shim
from interpreter.capi.stacks import stack_at
from interpreter.objects.errors import LuaError, OutOfMemory
from interpreter.vm.calls import unwinding

Function = Callable[..., Any]

# Every other C type, pointers included, is an int on the RPython side.
_LOW_LEVEL_TYPES = {"lua_Number": lltype.Float, "const char *": rffi.CCHARP,
                    "size_t *": rffi.SIGNEDP}
_RESULTS_OF_FAILURE = {"void": None, "lua_Number": 0.0,
                       "const char *": lltype.nullptr(rffi.CCHARP.TO)}

_RPYTHON_HALF = """
def wrapper(handle%(arguments)s):
    try:
        return function(stack_at(handle)%(arguments)s)
    except Exception as exception:
        fail(exception)
        return result_of_failure
"""
_C_HALF = """
%(inner_result)s rpython_%(name)s(%(inner_parameters)s);

%(result)s %(name)s(%(parameters)s)
{
    frostlua_enter(__func__);
    %(keep)srpython_%(name)s(%(arguments)s);
    frostlua_leave((lua_State *)a0);
    return%(returned)s;
}
"""

_c_halves = ['#include "frostlua_shim.h"']


class _Pending(object):
    """The error that is on its way through C frames."""

    def __init__(self):
        # type: () -> None
        self.error = None  # type: LuaError


_pending = _Pending()


def take_error():
    # type: () -> LuaError
    error = _pending.error
    _pending.error = None
    return error


@dont_inline
def _fail(exception):
    # type: (Exception) -> None
    if isinstance(exception, LuaError):
        _pending.error = exception
    elif isinstance(exception, MemoryError):
        _pending.error = OutOfMemory()
    elif isinstance(exception, rstackovf._StackOverflow):
        _pending.error = unwinding.stack_overflow()
    else:
        fatalerror("an internal exception has reached the C API")
    shim.note_failure()


def entry(result, parameters):
    # type: (str, List[str]) -> Callable[[Function], Function]
    def declare(function):
        # type: (Function) -> Function
        all_parameters = ["lua_State *"] + parameters
        secondary_entrypoints["main"].append((
            _rpython_half(function, result, len(parameters)),
            [_LOW_LEVEL_TYPES.get(c_type, lltype.Signed) for c_type in all_parameters]))
        _c_halves.append(_c_half(function.__name__, result, all_parameters))
        return function
    return declare


def _rpython_half(function, result, parameter_count):
    # type: (Function, str, int) -> Function
    names = {"function": function, "stack_at": stack_at, "fail": _fail, "__name__": __name__,
             "result_of_failure": _RESULTS_OF_FAILURE.get(result, 0)}  # type: Dict[str, Any]
    exec(_RPYTHON_HALF % {"arguments": "".join(", a%d" % i for i in range(parameter_count))}, names)
    wrapper = names["wrapper"]
    wrapper.__name__ = wrapper.c_name = "rpython_" + function.__name__
    return wrapper


def _inner(c_type):
    # type: (str) -> str
    return c_type if c_type in _LOW_LEVEL_TYPES or c_type == "void" else "long"


def _c_half(name, result, parameters):
    # type: (str, str, List[str]) -> str
    numbered = list(enumerate(parameters))
    return _C_HALF % {
        "name": name,
        "result": result,
        "parameters": ", ".join("%s a%d" % (c_type, i) for i, c_type in numbered),
        "inner_result": _inner(result),
        "inner_parameters": ", ".join(_inner(c_type) for c_type in parameters),
        "arguments": ", ".join("(%s)a%d" % (_inner(c_type), i) for i, c_type in numbered),
        "keep": "" if result == "void" else "%s result = " % _inner(result),
        "returned": "" if result == "void" else " (%s)result" % result}


def link_c_halves():
    # type: () -> None
    """After the last declaration. RPython compiles C only if it sees a call into it."""
    anchor = rffi.llexternal(
        "frostlua_wrappers", [], lltype.Void, _nowrapper=True,
        compilation_info=shim.SOURCES.merge(ExternalCompilationInfo(
            post_include_bits=["RPY_EXTERN void frostlua_wrappers(void);"],
            separate_module_sources=["\n".join(_c_halves + ["void frostlua_wrappers(void) {}"])])))
    secondary_entrypoints["main"].append((lambda: anchor(), []))
