"""LuaJIT's mode for a state, and what `luaJIT_setmode` sets."""
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack
from interpreter.stdlib import jitlib
from interpreter.stdlib.luajit import switch
from interpreter.vm.runtime import Runtime, RuntimeState


class _Wrapper(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.code_address = 0


@entry("void", [])
def luaE_followluajit(stack):
    # type: (Stack) -> None
    switch.set_mode(stack.runtime)


@entry("int", [], simple=True)
def frostlua_follows_luajit(stack):
    # type: (Stack) -> int
    return int(stack.runtime.follows_luajit)


@entry("void", [])
def frostlua_flush_code(stack):
    # type: (Stack) -> None
    jitlib.flush(stack.runtime)


@entry("void", ["int"])
def frostlua_switch_jit(stack, is_on):
    # type: (Stack, int) -> None
    if is_on:
        jitlib.on(None)
    else:
        jitlib.off(stack.runtime, None)


@entry("void", ["lua_CFunction", "void *"])
def frostlua_wrap_functions(stack, stand_in, wrapper):
    # type: (Stack, int, int) -> None
    stack.runtime.state(_Wrapper).code_address = wrapper
    stack.main().wrapping_function = stand_in


@entry("void *", [])
def frostlua_wrapper(stack):
    # type: (Stack) -> int
    return stack.runtime.state(_Wrapper).code_address


@entry("lua_CFunction", [], simple=True)
def frostlua_running_function(stack):
    # type: (Stack) -> int
    return stack.w_function.code_address
