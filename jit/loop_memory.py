"""Lets go of compiled code, which keeps its constants alive even after it has been invalidated."""
from typing import Any

from rpython.annotator.model import SomeInteger
from rpython.rlib import jit, jit_hooks
from rpython.rlib.objectmodel import fetch_translated_config

from interpreter.objects import watching
from interpreter.vm.runtime import Runtime

# Valid loops are dropped this many times for nothing. After that each time doubles the number of
# collections to let pass, so that a program that collects all the time still ends up compiled.
FREE_RELEASES = 12
MAX_DOUBLINGS = 40


class _BackOff(object):
    def __init__(self):
        # type: () -> None
        self.releases = 0
        self.waiting = 0


_back_off = _BackOff()


@jit_hooks.register_helper(SomeInteger())
def stats_release_loops(warmrunnerdesc, also_valid):
    # type: (Any, bool) -> int
    """The prefix of the name asks for the first argument. Returns the number of valid ones."""
    manager = warmrunnerdesc.memory_manager
    valid = 0
    for token in manager.alive_loops.keys():
        if also_valid or token.invalidated:
            del manager.alive_loops[token]
            # A loop that is running is held by its caller, and enters the set again as it exits.
            token.generation = manager.current_generation - 1
            if not token.invalidated:
                valid += 1
    return valid


@jit.dont_look_inside
def release(runtime, also_valid):
    # type: (Runtime, bool) -> None
    """The runtime's residuals go with the valid loops."""
    if also_valid and _back_off.waiting > 0:
        _back_off.waiting -= 1
        also_valid = False
    released = watching.notify(runtime.releasable) if also_valid else 0
    config = fetch_translated_config()
    if config is not None and config.translation.jit:
        released += stats_release_loops(None, also_valid)
    if released > 0:
        _back_off.releases += 1
        if _back_off.releases > FREE_RELEASES:
            _back_off.waiting = 1 << min(_back_off.releases - FREE_RELEASES, MAX_DOUBLINGS)
