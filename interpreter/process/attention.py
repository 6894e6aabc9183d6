"""One flag that makes the interpreter look up from its work: for a signal, a hook or a finalizer.

It belongs to the process, since signal handlers and the collector set it. Whoever raises it also
records the cause; the interpreter lowers it before it looks at the causes.
"""
import signal
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline, we_are_translated
from rpython.rtyper.lltypesystem import lltype

from interpreter.memory import heap
from interpreter.objects.errors import LuaError, OutOfMemory, OutOfTime
from interpreter.objects.strings.string import wrap_string
from interpreter.process import interrupts

# `interrupted` says that the program may have to stop, and the fields after it say why.
FLAGS = lltype.Struct("attention", *[(name, lltype.Signed) for name in [
    "raised", "interrupted", "cancelled", "timed_out", "exhausted"]])
_native_flags = lltype.malloc(FLAGS, flavor="raw", immortal=True, zero=True)


class _UntranslatedFlags(object):
    raised = interrupted = cancelled = timed_out = exhausted = 0


_untranslated_flags = _UntranslatedFlags()


@try_inline
def flags():
    # type: () -> Any
    return _native_flags if we_are_translated() else _untranslated_flags


@try_inline
def is_raised():
    # type: () -> bool
    return flags().raised != 0


@try_inline
def raise_flag():
    # type: () -> None
    flags().raised = 1


def lower_flag():
    # type: () -> None
    flags().raised = 0


def check_interrupt():
    # type: () -> None
    """For long loops in built-in functions. It runs no Lua code."""
    if flags().interrupted:
        _raise_interrupt()


@jit.dont_look_inside
def _raise_interrupt():
    # type: () -> None
    flags().interrupted = 0
    if flags().timed_out:
        # Every later instruction fails too, so catching the error gains nothing.
        _interrupt()
        raise OutOfTime()
    if flags().cancelled:
        flags().cancelled = 0
        if flags().exhausted:
            _interrupt()
        raise LuaError(wrap_string("interrupted!"), 1)
    if flags().exhausted:
        # What filled the heap may have become garbage on the way here.
        is_full = heap.stays_over_limit()
        forget_exhaustion()
        if is_full:
            raise OutOfMemory()


def _interrupt():
    # type: () -> None
    flags().interrupted = 1
    flags().raised = 1


def is_exhausted():
    # type: () -> bool
    return flags().exhausted != 0


def report_exhaustion():
    # type: () -> None
    """For the collector, when the heap is over its limit."""
    flags().exhausted = 1
    _interrupt()
    interrupts.stop_compiled_code(_native_flags)


def forget_exhaustion():
    # type: () -> None
    flags().exhausted = 0


def is_timed_out():
    # type: () -> bool
    return flags().timed_out != 0


def set_timer(seconds):
    # type: (float) -> bool
    """Replaces the last timer and forgets if it has expired; 0 sets none. False for a failure."""
    if we_are_translated():
        return interrupts.set_timer(_native_flags, seconds)
    signal.setitimer(signal.ITIMER_REAL, 0)
    _untranslated_flags.timed_out = 0
    signal.signal(signal.SIGALRM, _on_untranslated_timer)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    return True


def _on_untranslated_timer(number, frame):
    # type: (int, Any) -> None
    _untranslated_flags.timed_out = 1
    _interrupt()


def catch_interrupts(catching):
    # type: (bool) -> None
    """While catching, the first Ctrl-C is a Lua error and a second one ends the process."""
    if we_are_translated():
        interrupts.catch_sigint(_native_flags, catching)
    else:
        signal.signal(signal.SIGINT, _on_untranslated_sigint if catching else signal.SIG_DFL)


def _on_untranslated_sigint(number, frame):
    # type: (int, Any) -> None
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _untranslated_flags.cancelled = 1
    _interrupt()
