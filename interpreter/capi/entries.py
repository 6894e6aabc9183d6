"""Declares the functions that C calls, and generates both halves of their wrappers.

    @entry("int", ["int"])
    def lua_isstring(stack, index):

The `lua_State *` comes first and is not listed. The RPython half turns it into its Stack and
catches every error; the C half moves to the stack of the state's machine, and jumps once RPython
has returned. A `simple` function neither allocates nor fails, so its wrappers do none of that.
One that `runs_lua` saves the host's registers for the unwinder; `metered` implies it.
The C compiler compares each wrapper with its declaration in the headers.
"""
from typing import Any, Callable, Dict, List

from rpython.rlib.debug import fatalerror
from rpython.rlib.entrypoint import secondary_entrypoints
from rpython.rlib.objectmodel import dont_inline
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.capi import shim
from interpreter.capi.stacks import Stack, stack_at
from interpreter.objects.errors import Fault, LuaError
from interpreter.objects.strings.string import wrap_string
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
    except FAILURES as failure:
        fail(handle, failure)
    except Exception:
        fatalerror("an internal exception has reached the C API")
    return result_of_failure
"""
_SIMPLE_RPYTHON_HALF = """
def wrapper(handle%(arguments)s):
    return function(stack_at(handle)%(arguments)s)
"""
_C_HALF = """
%(inner_result)s rpython_%(name)s(%(inner_parameters)s);
%(result)s enter_%(name)s(%(switch_parameters)s) %(kind)s;

%(result)s %(name)s(%(parameters)s)
{
    struct machine *machine = a0->machine;
    __typeof__(&rpython_%(name)s) function = (void *)machine->entries[%(number)d];
    if (%(is_simple)d && !UNLIKELY(machine->stack.gate))
        return (%(result)s)function(%(arguments)s);
    return enter_%(name)s(%(switch_arguments)s);
}
"""
_C_START = """
#include "frostlua_shim.h"

/* An argument that costs no instruction. */
#define UNUSED ({ long unused; __asm__ volatile("" : "=r"(unused)); unused; })
"""
_C_LIST = """
_Static_assert(%(count)d <= MAX_ENTRIES, "MAX_ENTRIES is too small");

void frostlua_list_entries(void)
{
%(assignments)s}

void frostlua_wrappers(void) {}
"""
# What `frostlua_enter` passes on.
SWITCHED_INTEGERS, SWITCHED_FLOATS = 4, 2

_c_halves = [_C_START]
_names = []  # type: List[str]


def take_error(stack):
    # type: (Stack) -> LuaError
    return stack.main().pending.take()


@dont_inline
def error_of_callout(stack, outcome):
    # type: (Stack, int) -> LuaError
    if outcome == shim.THREW_EXCEPTION:
        return LuaError(wrap_string("C++ exception"))
    return Fault("stack overflow") if outcome == shim.HAD_NO_STACK else take_error(stack)


@dont_inline
def _fail(handle, failure):
    # type: (int, Exception) -> None
    stack_at(handle).main().pending.keep(unwinding.as_error(failure))
    shim.note_failure(handle)


def entry(result, parameters, simple=False, runs_lua=False):
    # type: (str, List[str], bool, bool) -> Callable[[Function], Function]
    def declare(function):
        # type: (Function) -> Function
        all_parameters = ["lua_State *"] + parameters
        export(_rpython_half(function, result, len(parameters), simple), function.__name__,
               [_LOW_LEVEL_TYPES.get(c_type, lltype.Signed) for c_type in all_parameters])
        kind = "ENTERS_FOR_LUA" if runs_lua or hasattr(function, "is_metered") else "ENTERS"
        _c_halves.append(_c_half(function.__name__, result, all_parameters, simple, kind))
        _names.append(function.__name__)
        return function
    return declare


def export(function, name, low_level_types):
    # type: (Any, str, List[Any]) -> None
    """To the C code of the same image, as `rpython_NAME`."""
    function.__name__ = function.c_name = "rpython_" + name
    secondary_entrypoints["main"].append((function, low_level_types))


def _rpython_half(function, result, parameter_count, simple):
    # type: (Function, str, int, bool) -> Function
    names = {"function": function, "stack_at": stack_at, "fail": _fail, "__name__": __name__,
             "FAILURES": unwinding.FAILURES, "fatalerror": fatalerror,
             "result_of_failure": _RESULTS_OF_FAILURE.get(result, 0)}  # type: Dict[str, Any]
    template = _SIMPLE_RPYTHON_HALF if simple else _RPYTHON_HALF
    exec(template % {"arguments": "".join(", a%d" % i for i in range(parameter_count))}, names)
    return names["wrapper"]


def _inner(c_type):
    # type: (str) -> str
    return c_type if c_type in _LOW_LEVEL_TYPES or c_type == "void" else "long"


def _c_half(name, result, parameters, simple, kind):
    # type: (str, str, List[str], bool, str) -> str
    numbered = list(enumerate(parameters))
    integers = ["(long)a%d" % i for i, c_type in numbered if c_type != "lua_Number"]
    floats = ["a%d" % i for i, c_type in numbered if c_type == "lua_Number"]
    assert len(integers) <= SWITCHED_INTEGERS and len(floats) <= SWITCHED_FLOATS, name
    integers += ["UNUSED"] * (SWITCHED_INTEGERS - len(integers))
    integers += ["(long)machine", "(long)function"]
    return _C_HALF % {
        "name": name,
        "number": len(_names),
        "kind": kind,
        "is_simple": simple,
        "result": result,
        "parameters": ", ".join("%s a%d" % (c_type, i) for i, c_type in numbered),
        "inner_result": _inner(result),
        "inner_parameters": ", ".join(_inner(c_type) for c_type in parameters),
        "arguments": ", ".join("(%s)a%d" % (_inner(c_type), i) for i, c_type in numbered),
        "switch_parameters": ", ".join(["long"] * len(integers) + ["double"] * len(floats)),
        "switch_arguments": ", ".join(integers + floats)}


def link_c_halves():
    # type: () -> None
    """After the last declaration. RPython compiles C only if it sees a call into it."""
    listing = _C_LIST % {"count": len(_names), "assignments": "".join(
        "    frostlua_machine.entries[%d] = (void (*)(void))rpython_%s;\n" % pair
        for pair in enumerate(_names))}
    anchor = rffi.llexternal(
        "frostlua_wrappers", [], lltype.Void, _nowrapper=True,
        compilation_info=shim.SOURCES.merge(ExternalCompilationInfo(
            post_include_bits=["RPY_EXTERN void frostlua_wrappers(void);"],
            separate_module_sources=["\n".join(_c_halves + [listing])])))
    secondary_entrypoints["main"].append((lambda: anchor(), []))
