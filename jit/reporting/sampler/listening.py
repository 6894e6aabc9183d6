"""Tells a program of the profiler's samples while it runs, as LuaJIT's profiler does.

The sampler only counts them and raises `attention`. The listener is called at the next safepoint.
"""
from interpreter.vm.runtime import Runtime, RuntimeState
from jit.reporting.sampler.activity import activity


class Listener(object):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.is_busy = False

    def hear(self, count, kind):
        # type: (int, int) -> None
        """`count` intervals have passed, and the last ended in an activity of that `kind`."""
        raise NotImplementedError


class Audience(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.listener = None  # type: Listener


def tell_listener(runtime):
    # type: (Runtime) -> None
    count = activity().due
    listener = runtime.state(Audience).listener if count > 0 else None
    if listener is None or listener.is_busy:
        return
    activity().due = 0
    listener.is_busy = True
    try:
        listener.hear(count, activity().due_kind)
    finally:
        listener.is_busy = False
