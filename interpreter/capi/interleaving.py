"""Lets C functions of one state return in any order, on different threads of Lua.

`c/eviction.c` does that for the C stack. Here, a call that goes on takes the runtime's chain of
frames for itself, and *parks* the threads that are on it until their own C functions return.
"""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import dont_inline, try_inline

from interpreter.capi.stacks import Stack
from interpreter.vm.calls.stack import ThreadBoundary
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import StackEntry
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread


class _Machine(object):
    has_evicted = False


_machine = _Machine()


def note_eviction():
    # type: () -> None
    _machine.has_evicted = True


@try_inline
def go_on(stack, top, depth):
    # type: (Stack, Any, int) -> None
    """After a callout, with what the runtime had before it."""
    if _machine.has_evicted:
        _restore(stack, top, depth)


@dont_inline
def _restore(stack, top, depth):
    # type: (Stack, Any, int) -> None
    runtime = stack.runtime
    runtime.depth = depth
    if runtime.top is not top:
        _park_all(runtime)
        runtime.top = top
        runtime.thread = stack.thread
        stack.parked = None
        hooks.follow_thread(runtime)


@try_inline
def start_afresh(runtime):
    # type: (Runtime) -> int
    """Before a call on another thread. The depth of what only waits beneath it must not add up."""
    depth = runtime.depth
    if _machine.has_evicted:
        runtime.depth = 0
    return depth


@try_inline
def finish(runtime, depth):
    # type: (Runtime, int) -> None
    if _machine.has_evicted:
        runtime.depth = 0 if runtime.top is jit.vref_None else depth


def _park_all(runtime):
    # type: (Runtime) -> None
    """Each call that C has made on another thread then ends in an idle runtime."""
    entry = runtime.top()
    _park(runtime.thread, entry)
    while entry is not None:
        outer = entry.back()
        if isinstance(entry, ThreadBoundary) and entry.w_builtin is None:
            _park(entry.resumer, outer)
            entry.back = jit.vref_None
            entry.resumer = runtime.main_thread
        entry = outer


def _park(thread, entry):
    # type: (W_Thread, StackEntry) -> None
    stack = thread.c_api_stack
    if stack is not None and stack.parked is None:
        stack.parked = entry
