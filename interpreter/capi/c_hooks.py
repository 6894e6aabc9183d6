"""Hooks written in C, and the requests for one that `lua_sethook` leaves."""
from interpreter.capi import interleaving, shim
from interpreter.capi.entries import error_of_callout
from interpreter.capi.stacks import NOT_YIELDING, stack_of
from interpreter.objects.errors import Fault
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.vm.calls.resumption import START_INSTRUCTION
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import StackEntry, Yield
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread

# The heights in a lua_Debug that name no fixed level.
LOST_CALL = 0
HOOKED_CALL = -1


class CHook(hooks.Hook):
    def __init__(self, code_address, mask, count):
        # type: (int, int, int) -> None
        hooks.Hook.__init__(self, mask, count)
        self.code_address = code_address

    def for_new_thread(self):
        # type: () -> hooks.Hook
        return CHook(self.code_address, self.mask, self.count)

    def run(self, runtime, event, line):
        # type: (Runtime, int, int) -> None
        stack = stack_of(runtime, runtime.thread)
        outer_base, top = stack.base, stack.top
        stack.base = top
        height = LOST_CALL if event == hooks.TAIL_RETURN else HOOKED_CALL
        innermost, depth = runtime.top, runtime.depth
        outcome = shim.call_hook(self.code_address, stack.handle(), event, line, height)
        interleaving.go_on(stack, innermost, depth)
        yields = stack.yield_count != NOT_YIELDING
        stack.yield_count = NOT_YIELDING
        stack.truncate(top)
        stack.base = outer_base
        error = error_of_callout(stack, outcome) if shim.has_failed(outcome) else None
        hooks.requests.current.grant(runtime)
        if error is not None:
            raise error
        if yields:
            raise _suspension(runtime, event)


def _suspension(runtime, event):
    # type: (Runtime, int) -> Yield
    # One barrier is that of the hook itself.
    if runtime.thread.barriers > 1 or (event != hooks.COUNT and event != hooks.LINE):
        raise Fault("attempt to yield across metamethod/C-call boundary")
    runtime.thread.w_yielder = None
    suspension = Yield(NO_VALUES)
    suspension.suspend(_AfterHook())
    return suspension


class _AfterHook(StackEntry):
    """The frame below was stopped between two instructions, not in the middle of one."""

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        hook = runtime.thread.hook
        if hook is not None:
            hook.skips_instruction = True
        return START_INSTRUCTION


class Requests(hooks.Requests):
    def grant(self, runtime):
        # type: (Runtime) -> None
        main = runtime.main_thread.c_api_stack
        if main is not None and main.c_new_hooks:
            main.c_new_hooks = 0
            hooks.expect_hooks(runtime)
            hooks.follow_thread(runtime)

    def update(self, runtime, thread):
        # type: (Runtime, W_Thread) -> None
        stack = thread.c_api_stack
        if stack is not None and stack.c_hook_is_new:
            stack.c_hook_is_new = 0
            function, mask = stack.c_hook, stack.c_hook_mask
            is_set = function != 0 and mask != 0
            hooks.set_hook(
                runtime, thread, CHook(function, mask, stack.c_hook_count) if is_set else None)
