"""Coroutines without C stacks of their own.

A yield unwinds the C stack and leaves the frames on the heap. Resuming continues the innermost
frame alone, and each outer one when its turn comes, so a switch does not depend on the depth of
the coroutine, and a trace can run through it.
"""
from rpython.rlib import jit

from interpreter.objects.errors import Fault, LuaError, OutOfMemory
from interpreter.objects.functions import W_Builtin
from interpreter.objects.values import NO_VALUES, W_Root, unpack
from interpreter.vm.calls import calls, resumption, unwinding
from interpreter.vm.calls.stack import ThreadBoundary
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import BuiltinFrame, StackEntry, Yield
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import ACTIVE, DEAD, SUSPENDED, W_Thread

# A trace follows this many returns into suspended frames, and leaves the rest to a call.
MAX_TRACED_RETURNS = 4
CANNOT_YIELD = "attempt to yield across metamethod/C-call boundary"


class Start(StackEntry):
    _immutable_fields_ = ["w_body"]

    def __init__(self, w_body):
        # type: (W_Root) -> None
        self.w_body = w_body

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        return calls.call(runtime, self.w_body, unpack(w_results))


def new_thread(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Thread
    thread = W_Thread(runtime.w_globals)
    thread.inherit_exdata(runtime.thread)
    if runtime.has_had_hooks:
        hooks.inherit(runtime, thread, runtime.thread)
    set_body(thread, w_body)
    return thread


def set_body(thread, w_body):
    # type: (W_Thread, W_Root) -> None
    thread.innermost = Start(w_body)
    thread.status = SUSPENDED


def suspension(runtime, w_builtin, w_values):
    # type: (Runtime, W_Builtin, W_Root) -> Yield
    """For a LEAF built-in to raise. The values of the next `resume` become its results."""
    if runtime.thread.barriers > 0:
        raise Fault(CANNOT_YIELD)
    runtime.thread.w_yielder = w_builtin
    return Yield(w_values)


def resume(runtime, w_builtin, thread, w_values):
    # type: (Runtime, W_Builtin, W_Thread, W_Root) -> W_Root
    """Runs a SUSPENDED thread until it yields or returns, or raises its finished LuaError."""
    if runtime.has_had_hooks:
        return _resume_following_hooks(runtime, w_builtin, thread, w_values)
    return _resume(runtime, w_builtin, thread, w_values, False)


@jit.dont_look_inside
def _resume_following_hooks(runtime, w_builtin, thread, w_values):
    # type: (Runtime, W_Builtin, W_Thread, W_Root) -> W_Root
    hooks.before_resume()
    return _resume(runtime, w_builtin, thread, w_values, True)


def _resume(runtime, w_builtin, thread, w_values, follows_hooks):
    # type: (Runtime, W_Builtin, W_Thread, W_Root, bool) -> W_Root
    boundary = ThreadBoundary(w_builtin, runtime.thread)
    boundary.waiting = thread.innermost
    boundary.push(runtime)
    runtime.thread = thread
    thread.status = ACTIVE
    failure = None  # type: LuaError
    try:
        if follows_hooks:
            hooks.follow_thread(runtime)
            failure = _report_return(runtime, thread.w_yielder)
        return _continue(runtime, thread, boundary, w_values, failure, MAX_TRACED_RETURNS)
    except unwinding.FAILURES as raised:
        error = unwinding.as_error(raised)
        unwinding.locate_at_builtin(error)
        thread.status = DEAD
        raise error
    finally:
        runtime.thread = boundary.resumer
        boundary.pop(runtime)
        if runtime.has_had_hooks:
            hooks.follow_thread(runtime)


def _report_return(runtime, w_builtin):
    # type: (Runtime, W_Builtin) -> LuaError
    """Calls the hook for a built-in that a yield had interrupted, and gives the hook's error."""
    if runtime.is_hooked and w_builtin is not None:
        try:
            calls.fire_builtin_hook(runtime, w_builtin, hooks.RETURN, NO_VALUES.items)
        except LuaError as error:
            return error
    return None


@jit.unroll_safe
def _continue(runtime, thread, boundary, w_values, error, steps):
    # type: (Runtime, W_Thread, ThreadBoundary, W_Root, LuaError, int) -> W_Root
    """Hands results, or an error, outwards from one waiting entry to the next."""
    recursion = runtime.depth
    while boundary.waiting is not None:
        if jit.we_are_jitted() and steps == 0:
            return _continue_untraced(runtime, thread, boundary, w_values, error)
        steps -= 1
        entry = boundary.waiting
        outer = boundary.waiting = entry.parent
        try:
            if error is None:
                w_values = resumption.resume(runtime, entry, w_values)
            else:
                w_values = resumption.recover(runtime, entry, error)
                error = None
            if not jit.we_are_jitted() and isinstance(entry, BuiltinFrame):
                error = _report_return(runtime, entry.w_builtin)
        except Yield as yielded:
            thread.innermost = yielded.link_to(outer)
            thread.status = SUSPENDED
            return yielded.w_values
        except unwinding.FAILURES as raised:
            error = unwinding.as_error(raised)
        if isinstance(error, OutOfMemory):
            runtime.top = jit.non_virtual_ref(boundary)
            unwinding.repair_thread(runtime, thread, thread.w_handler, 0, recursion)
    if error is not None:
        unwinding.finish(runtime, error)
        raise error
    thread.innermost = None
    thread.status = DEAD
    return w_values


@jit.dont_look_inside
def _continue_untraced(runtime, thread, boundary, w_values, error):
    # type: (Runtime, W_Thread, ThreadBoundary, W_Root, LuaError) -> W_Root
    return _continue(runtime, thread, boundary, w_values, error, 0)
