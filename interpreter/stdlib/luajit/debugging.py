"""What LuaJIT adds to `debug`."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import compute_unique_id

from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.light_userdata import wrap_pointer
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib import debuglib
from interpreter.stdlib.support.arguments import (
    Arguments, Function, argument, check_function, check_int)
from interpreter.stdlib.support.library import Library
from interpreter.vm.debugging import introspection
from interpreter.vm.runtime import Runtime

library = Library("debug")

# A C function has fewer upvalues than this.
UPVALUE_NUMBERS = 256


def _upvalue_number(w_function, arguments, position):
    # type: (W_Function, List[W_Root], int) -> int
    number = check_int(arguments, position)
    if not 1 <= number <= w_function.upvalue_count():
        raise BadArgument(position, "index out of range")
    return number


@library.function("upvalueid", args=[Function, Arguments])
@jit.dont_look_inside
def upvalueid(w_function, arguments):
    # type: (W_Function, List[W_Root]) -> W_Root
    return wrap_pointer(upvalue_identity(w_function, _upvalue_number(w_function, arguments, 2)))


def upvalue_identity(w_function, number):
    # type: (W_Function, int) -> int
    if isinstance(w_function, W_LuaFunction):
        return compute_unique_id(w_function.cells[number - 1]) * UPVALUE_NUMBERS
    return compute_unique_id(w_function) * UPVALUE_NUMBERS + number


def _lua_function(arguments, position):
    # type: (List[W_Root], int) -> W_LuaFunction
    w_function = check_function(arguments, position)
    if not isinstance(w_function, W_LuaFunction):
        raise BadArgument(position, "Lua function expected")
    return w_function


@library.function("upvaluejoin", args=[Arguments])
@jit.dont_look_inside
def upvaluejoin(arguments):
    # type: (List[W_Root]) -> W_Root
    w_function = _lua_function(arguments, 1)
    number = _upvalue_number(w_function, arguments, 2)
    w_owner = _lua_function(arguments, 3)
    introspection.join_upvalue(w_function, number, w_owner, _upvalue_number(w_owner, arguments, 4))
    return NO_VALUES


@library.function("getlocal", args=[Arguments])
@jit.dont_look_inside
def luajit_getlocal(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    """Given a function, it names a parameter."""
    position = debuglib.after_thread(arguments)
    w_function = argument(arguments, position)
    if not isinstance(w_function, W_Function):
        return debuglib.getlocal(runtime, arguments)
    number = check_int(arguments, position + 1)
    if isinstance(w_function, W_LuaFunction):
        prototype = w_function.code.prototype.compiled()
        if 1 <= number <= min(prototype.parameter_count, len(prototype.variables)):
            variable = prototype.variables[number - 1]
            return wrap_string(variable.name) if variable.is_named else None
    return None
