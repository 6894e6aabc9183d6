"""Hooks written in C, and requests for one from a signal handler or from another thread."""
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.capi import shim
from interpreter.capi.entries import take_error
from interpreter.capi.stacks import NOT_YIELDING, Stack, stack_at, stack_of
from interpreter.objects.errors import Fault
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.process import attention
from interpreter.vm.calls.resumption import START_INSTRUCTION
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import StackEntry, Yield
from interpreter.vm.runtime import Runtime

# The heights in a lua_Debug that name no fixed level.
LOST_CALL = 0
HOOKED_CALL = -1

# c/hook_requests.c writes it.
REQUEST = lltype.Struct("hook_request", *[(name, lltype.Signed) for name in [
    "handle", "function", "mask", "count"]])
_request = lltype.malloc(REQUEST, flavor="raw", immortal=True, zero=True)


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
        outcome = shim.call_hook(self.code_address, stack.handle(), event, line, height)
        yields = stack.yield_count != NOT_YIELDING
        stack.yield_count = NOT_YIELDING
        stack.truncate(top)
        stack.base = outer_base
        if outcome == shim.FAILED:
            raise take_error()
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


def set_c_hook(stack, function, mask, count):
    # type: (Stack, int, int, int) -> None
    if count <= 0:
        mask &= ~hooks.COUNT_MASK
    hook = CHook(function, mask, count) if function != 0 and mask != 0 else None
    hooks.set_hook(stack.runtime, stack.thread, hook)


class Requests(hooks.Requests):
    def grant(self):
        # type: () -> None
        handle = _request.handle
        if handle != 0:
            _request.handle = 0
            set_c_hook(stack_at(handle), _request.function, _request.mask, _request.count)


def accept_requests():
    # type: () -> None
    shim.accept_hook_requests(
        rffi.cast(rffi.VOIDP, _request), rffi.cast(rffi.VOIDP, attention.flags()))
