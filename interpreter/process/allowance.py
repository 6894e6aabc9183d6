"""Tells a host's allocator the size of the heap: see `allowance.c`."""
from typing import Callable

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap
from interpreter.process import native

GRAIN = 1024  # as in allowance.c


def is_charged():
    # type: () -> bool
    return we_are_translated() and native.charged_bytes() > 0


def begin():
    # type: () -> bool
    """False if the allocator grants nothing at all."""
    if is_charged():
        return True
    heap.collect()
    return native.begin_charging(heap.old_bytes()) != 0


@jit.dont_look_inside
def covers_heap(uncounted_bytes=0):
    # type: (int) -> bool
    """It also gives back what a collection has freed."""
    return not is_charged() or native.charge(heap.bytes_in_use() - uncounted_bytes) == 0


def settle(collect):
    # type: (Callable[[], None]) -> bool
    """Before a call returns to the host, which may then look at its counts. False for a refusal."""
    if not is_charged() or covers_heap():
        return True
    collect()
    # An allocator whose cap has been lowered takes memory back, but grants none.
    return covers_heap() and native.charge(heap.bytes_in_use() + GRAIN) == 0
