"""`getfenv` and `setfenv`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.support.arguments import Arguments, Table, argument, check_float, check_int
from interpreter.stdlib.support.library import Library
from interpreter.vm.calls import stack
from interpreter.vm.runtime import Runtime

library = Library("_G")


@jit.dont_look_inside
def _function_at(runtime, level):
    # type: (Runtime, int) -> W_Function
    if level < 0:
        raise BadArgument(1, "level must be non-negative")
    entry = stack.entry_at(runtime, runtime.thread, level)
    if entry is None:
        raise BadArgument(1, "invalid level")
    if entry is stack.TAIL_CALL:
        raise LibraryError("no function environment for tail call at level %d" % level)
    return entry.function()


def named_function(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Function
    """The first argument, or the function at that level."""
    w_function = argument(arguments, 1)
    if isinstance(w_function, W_Function):
        return w_function
    return _function_at(runtime, check_int(arguments, 1))


def function_or_caller(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Function
    if argument(arguments, 1) is None:
        return _function_at(runtime, 1)
    return named_function(runtime, arguments)


@library.function("getfenv", args=[Arguments])
def getfenv(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_function = function_or_caller(runtime, arguments)
    return w_function.w_environment if isinstance(w_function, W_LuaFunction) else runtime.w_globals


@library.function("setfenv", args=[Arguments, Table])
def setfenv(runtime, arguments, w_environment):
    # type: (Runtime, List[W_Root], W_Table) -> W_Root
    w_function = named_function(runtime, arguments)
    if w_function is not arguments[0] and check_float(arguments, 1) == 0.0:
        runtime.thread.w_globals = w_environment
        return NO_VALUES
    if not isinstance(w_function, W_LuaFunction):
        raise LibraryError("'setfenv' cannot change environment of given object")
    w_function.set_environment(w_environment)
    return w_function
