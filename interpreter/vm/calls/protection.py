"""Protected calls: `pcall` and `xpcall`, which a coroutine can yield across, and those of hosts."""
from typing import Any, Callable, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import specialize

from interpreter.objects.errors import LuaError, OutOfMemory
from interpreter.objects.functions import W_Builtin
from interpreter.objects.values import W_Root, W_Values, first, prepend, unpack, w_false, w_true
from interpreter.vm import safepoint
from interpreter.vm.calls import calls, reentry, unwinding
from interpreter.vm.frame import BuiltinFrame, Yield
from interpreter.vm.runtime import Runtime


class ProtectedFrame(BuiltinFrame):
    _immutable_fields_ = ["w_outer_handler"]

    def __init__(self, w_builtin, w_outer_handler):
        # type: (W_Builtin, W_Root) -> None
        BuiltinFrame.__init__(self, w_builtin)
        self.w_outer_handler = w_outer_handler

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        runtime.thread.w_handler = self.w_outer_handler
        return W_Values(prepend(w_true, unpack(w_results)))

    def recover(self, runtime, error):
        # type: (Runtime, LuaError) -> W_Root
        self.push(runtime)
        try:
            if runtime.thread.w_handler is None:
                unwinding.locate_at_builtin(error)
            unwinding.finish(runtime, error)
        finally:
            self.pop(runtime)
            runtime.thread.w_handler = self.w_outer_handler
        return W_Values([w_false, error.w_value])


def protected_call(runtime, w_builtin, w_function, arguments, w_handler):
    # type: (Runtime, W_Builtin, W_Root, List[W_Root], W_Root) -> W_Root
    """The results of `pcall`, which is `w_builtin`. A handler of None means no handler."""
    frame = ProtectedFrame(w_builtin, runtime.thread.w_handler)
    runtime.thread.w_handler = w_handler
    return run_protected(runtime, frame, calls.call, runtime, w_function, arguments)


@specialize.arg(2)
def run_protected(runtime, frame, function, *arguments):
    # type: (Runtime, ProtectedFrame, Callable[..., W_Root], *Any) -> W_Root
    """Once the thread has the frame's handler."""
    thread = runtime.thread
    w_handler = thread.w_handler
    barriers = thread.barriers
    recursion = runtime.depth
    frame.push(runtime)
    try:
        w_results = function(*arguments)
    except Yield as suspension:
        frame.pop(runtime)
        suspension.suspend(frame)
        raise
    except unwinding.FAILURES as failure:
        error = unwinding.as_error(failure)
    else:
        frame.pop(runtime)
        return frame.resume(runtime, w_results)
    if isinstance(error, OutOfMemory):
        unwinding.repair_thread(runtime, thread, w_handler, barriers, recursion)
    frame.pop(runtime)
    return frame.recover(runtime, error)


@jit.dont_look_inside
def call_protected(runtime, w_function, arguments, w_handler):
    # type: (Runtime, W_Root, List[W_Root], W_Root) -> W_Root
    """Any failure comes out as a LuaError with its final `w_value`. It cannot be yielded across."""
    thread = runtime.thread
    top = runtime.top
    w_outer_handler = thread.w_handler
    barriers = thread.barriers
    recursion = runtime.depth
    thread.w_handler = w_handler
    thread.barriers = barriers + 1
    try:
        try:
            safepoint.catch_up(runtime)
            return calls.call(runtime, w_function, arguments)
        except unwinding.FAILURES as failure:
            error = unwinding.as_error(failure)
        runtime.top = top
        unwinding.repair_thread(runtime, thread, w_handler, barriers + 1, recursion)
        unwinding.finish(runtime, error)
        error.handled = isinstance(error, OutOfMemory)
        raise error
    finally:
        thread.w_handler = w_outer_handler
        thread.barriers = barriers


def call_protected_for_one(runtime, w_function, arguments):
    # type: (Runtime, W_Root, List[W_Root]) -> W_Root
    return first(call_protected(runtime, w_function, arguments, None))


reentry.call_protected = call_protected
