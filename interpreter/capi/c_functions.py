"""Functions written in C, as Lua calls them."""
from typing import List

from rpython.rlib import jit, rstack

from interpreter.capi import interleaving, shim
from interpreter.capi.entries import error_of_callout
from interpreter.capi.stacks import NOT_YIELDING, stack_of
from interpreter.objects.functions import W_Builtin
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.calls import coroutines
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import BuiltinFrame, StackEntry
from interpreter.vm.runtime import Runtime


class W_CFunction(W_Builtin):
    def __init__(self, code_address, upvalues, w_environment):
        # type: (int, List[W_Root], W_Table) -> None
        self.code_address = code_address
        self.upvalues = upvalues
        self.w_environment = w_environment

    def upvalue_count(self):
        # type: () -> int
        return len(self.upvalues)

    def is_foreign(self):
        # type: () -> bool
        return True

    def uses_environment(self):
        # type: () -> bool
        return True

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        return _call(self, runtime, arguments)


class _LeftOnStack(StackEntry):
    """What a C function has not yielded of its stack. C may point to it until the call ends."""

    def __init__(self, values):
        # type: (List[W_Root]) -> None
        self.values = values

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        self.values = None  # since the thread refers to this entry until it next yields
        return w_results


@jit.dont_look_inside
def _call(w_function, runtime, arguments):
    # type: (W_CFunction, Runtime, List[W_Root]) -> W_Root
    # RPython cannot see a recursion that passes through C.
    rstack.stack_check()
    thread = runtime.thread
    stack = stack_of(runtime, thread)
    frame = BuiltinFrame(w_function)
    outer_base, w_outer_function, base = stack.base, stack.w_function, stack.top
    stack.push_all(arguments)
    stack.base = base
    stack.w_function = w_function
    frame.push(runtime)
    thread.barriers += 1
    depth = runtime.depth
    count = shim.call_function(
        stack.main().wrapping_function or w_function.code_address, stack.handle())
    interleaving.go_on(stack, jit.non_virtual_ref(frame), depth)
    thread.barriers -= 1
    frame.pop(runtime)
    try:
        if stack.main().c_new_hooks:
            hooks.requests.current.grant(runtime)
        if count >= 0:
            return stack.pop_results(count)
        if shim.has_failed(count):
            raise error_of_callout(stack, count)
        # `lua_yield` has only marked the values. Now that the C frame is gone, they can go out.
        suspension = coroutines.suspension(
            runtime, w_function, stack.pop_results(stack.yield_count))
        if stack.size() > 0:
            suspension.suspend(_LeftOnStack(stack.pop_list(stack.size())))
        raise suspension
    finally:
        stack.truncate(base)
        stack.base = outer_base
        stack.w_function = w_outer_function
        stack.yield_count = NOT_YIELDING
