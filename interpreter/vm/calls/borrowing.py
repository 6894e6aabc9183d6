"""Calls of a Lua function that another runtime has made, as those in shared data are.

Code belongs to one runtime: its stack, its hooks, its string metatable. So the caller runs a
closure with the same upvalues and environment over code of its own, which it also compiles.
"""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.runtime import Runtime, RuntimeState
from interpreter.vm.speculation.guessing import guess_code


class _Borrowed(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.own_codes = RWeakKeyDictionary(Code, Code)


@try_inline
def callee_in(runtime, w_callee):
    # type: (Runtime, W_Root) -> W_Root
    if _shares_data(runtime) and isinstance(w_callee, W_LuaFunction):
        return _function_in(runtime, w_callee)
    return w_callee


@jit.elidable
def _shares_data(runtime):
    # type: (Runtime) -> bool
    """It changes only with the epoch."""
    return runtime.shares_data


def _function_in(runtime, w_function):
    # type: (Runtime, W_LuaFunction) -> W_LuaFunction
    code = guess_code(w_function.code)
    if code is None:
        return _unknown_function_in(runtime, w_function)
    return _known_function_in(runtime, w_function, code)


@jit.dont_look_inside
def _unknown_function_in(runtime, w_function):
    # type: (Runtime, W_LuaFunction) -> W_LuaFunction
    return _known_function_in(runtime, w_function, w_function.code)


def _known_function_in(runtime, w_function, code):
    # type: (Runtime, W_LuaFunction, Code) -> W_LuaFunction
    if code.runtime is runtime:
        return w_function
    borrowed = runtime.state(_Borrowed)
    own_code = _find(borrowed, code)
    if own_code is None:
        own_code = _make(runtime, borrowed, code)
    return W_LuaFunction(own_code, w_function.cells, w_function.w_environment)


@jit.elidable
def _find(borrowed, code):
    # type: (_Borrowed, Code) -> Code
    return borrowed.own_codes.get(code)


@jit.dont_look_inside
def _make(runtime, borrowed, code):
    # type: (Runtime, _Borrowed, Code) -> Code
    own_code = borrowed.own_codes.get(code)
    if own_code is None:
        own_code = Code(runtime, code.prototype)
        if code.sandbox is not None:
            own_code.confine(code.sandbox)
        borrowed.own_codes.set(code, own_code)
    return own_code
