"""What the machine is busy with, in words that a signal handler can read."""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype

from jit.reporting.sampler import native

# `c/profiling.h` has the same numbers, and the same layout.
COMPILED, INTERPRETER, COMPILING, COLLECTOR, C_FUNCTION = range(5)
NAMES = ["compiled", "interpreter", "compiling", "collector", "C"]

_FIELDS = [
    "is_sampled",
    "is_compiling",
    "is_collecting",
    "is_excluded",  # the time is that of a tool, and not of the program
    "pending",      # the weight of samples that wait for the end of a collection
    "interval",     # for a listener, in milliseconds, or 0
    "due",          # the intervals that it has not heard of
    "due_kind",     # the activity in which the last one ended
]
_native = lltype.malloc(lltype.Struct("activity", *[(name, lltype.Signed) for name in _FIELDS]),
                        flavor="raw", immortal=True, zero=True)
_untranslated = type("Activity", (object,), dict.fromkeys(_FIELDS, 0))()


def activity():
    # type: () -> Any
    return _native if we_are_translated() else _untranslated


def begin_collecting():
    # type: () -> None
    activity().is_collecting += 1


def end_collecting():
    # type: () -> None
    if activity().pending != 0 and activity().is_collecting == 1:
        native.sample_collector()
    activity().is_collecting -= 1


def follow_thread():
    # type: () -> None
    """A host may call a state from any thread, and each needs a timer."""
    if we_are_translated() and not jit.we_are_jitted() and activity().is_sampled:
        native.follow_thread()
