"""Declares the functions that C calls, and generates both halves of their wrappers.

    @entry("int", ["int"])
    def lua_isstring(stack, index):

The `lua_State *` comes first and is not listed. The RPython half turns it into its Stack and
catches every error; the C half moves to the stack of the state's machine, and jumps once RPython
has returned. A `simple` function neither allocates nor fails, so its wrappers do none of that.
The C compiler compares each wrapper with its declaration in the headers.
"""
from typing import Any, Callable, Dict, List

from rpython.rlib.debug import fatalerror
from rpython.rlib.entrypoint import secondary_entrypoints
from rpython.rlib.objectmodel import dont_inline
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.capi import shim
from interpreter.capi.stacks import stack_at
from interpreter.objects.errors import LuaError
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
        fail(failure)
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
%(inner_result)s switch_%(name)s(%(switch_parameters)s) SWITCHES_STACK;

static __attribute__((noinline)) %(result)s visit_%(name)s(%(parameters)s)
{
    struct machine *machine = a0->machine;
    struct visit visit;
    arrive(machine, &visit);
    %(keep)sswitch_%(name)s(%(switch_arguments)s);
    if (UNLIKELY(machine->failed))
        frostlua_panic(a0, &visit);
    depart(machine, &visit);
    return%(returned)s;
}

%(result)s %(name)s(%(parameters)s)
{
    struct machine *machine = a0->machine;
    if (UNLIKELY(%(needs_visit)s))
        return visit_%(name)s(%(names)s);
    %(keep)s((__typeof__(&rpython_%(name)s))machine->entries[%(number)d])(%(arguments)s);
    if (UNLIKELY(%(has_failed)s))
        frostlua_unwind(a0);
    return%(returned)s;
}
"""
_C_LIST = """
_Static_assert(%(count)d <= MAX_ENTRIES, "MAX_ENTRIES is too small");

void frostlua_list_entries(void)
{
%(assignments)s}

void frostlua_wrappers(void) {}
"""
# What `frostlua_call_on_stack` passes on, besides floats.
SWITCHED_INTEGERS = 4
MAX_PENDING = 16

_c_halves = ['#include "frostlua_shim.h"']
_names = []  # type: List[str]


class _Pending(object):
    """The errors on their way through C frames. A C++ destructor may raise and catch another."""

    def __init__(self):
        # type: () -> None
        self.errors = [None] * MAX_PENDING  # type: List[LuaError]
        self.last = 0


_pending = _Pending()


def keep_error(error):
    # type: (LuaError) -> None
    _pending.last = (_pending.last + 1) % MAX_PENDING
    _pending.errors[_pending.last] = error


def take_error():
    # type: () -> LuaError
    error = _pending.errors[_pending.last]
    _pending.errors[_pending.last] = None
    _pending.last = (_pending.last - 1) % MAX_PENDING
    return LuaError(None) if error is None else error


@dont_inline
def _fail(failure):
    # type: (Exception) -> None
    keep_error(unwinding.as_error(failure))
    shim.note_failure()


def entry(result, parameters, simple=False):
    # type: (str, List[str], bool) -> Callable[[Function], Function]
    def declare(function):
        # type: (Function) -> Function
        all_parameters = ["lua_State *"] + parameters
        export(_rpython_half(function, result, len(parameters), simple), function.__name__,
               [_LOW_LEVEL_TYPES.get(c_type, lltype.Signed) for c_type in all_parameters])
        _c_halves.append(_c_half(function.__name__, result, all_parameters, simple))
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


def _c_half(name, result, parameters, simple):
    # type: (str, str, List[str], bool) -> str
    numbered = list(enumerate(parameters))
    integers = ["(long)a%d" % i for i, c_type in numbered if c_type != "lua_Number"]
    floats = ["a%d" % i for i, c_type in numbered if c_type == "lua_Number"]
    assert len(integers) <= SWITCHED_INTEGERS, name
    integers += ["0"] * (SWITCHED_INTEGERS - len(integers))
    integers += ["(long)machine->entries[%d]" % len(_names), "(long)visit.top"]
    return _C_HALF % {
        "name": name,
        "number": len(_names),
        "result": result,
        "parameters": ", ".join("%s a%d" % (c_type, i) for i, c_type in numbered),
        "names": ", ".join("a%d" % i for i, _ in numbered),
        "inner_result": _inner(result),
        "inner_parameters": ", ".join(_inner(c_type) for c_type in parameters),
        "arguments": ", ".join("(%s)a%d" % (_inner(c_type), i) for i, c_type in numbered),
        "switch_parameters": ", ".join(["long"] * len(integers) + ["double"] * len(floats)),
        "switch_arguments": ", ".join(integers + floats),
        "needs_visit": ("machine->is_shared && " if simple else "") + "!is_inside(machine)",
        "has_failed": "0" if simple else "machine->failed",
        "keep": "" if result == "void" else "%s result = " % _inner(result),
        "returned": "" if result == "void" else " (%s)result" % result}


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
