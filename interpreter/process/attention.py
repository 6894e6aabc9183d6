"""One flag that makes the interpreter look up from its work: for a signal, a hook or a finalizer.

Signal handlers, other threads and the collector set it. Whoever raises it first records the cause;
the interpreter lowers it before it looks at the causes. Compiled code polls a twin of the flag.
"""
import signal
import sys
import time
from typing import Any

from rpython.rlib.objectmodel import try_inline, we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.memory import heap
from interpreter.memory.ledger import ledger
from interpreter.process import allowance, native

SECOND = 10 ** 9
NEVER = sys.maxint
FALSE_ALARM, OVERDUE, CANCELLED, EXHAUSTED = range(4)
# Of `exhausted`: before and after weak tables have lost their dead pairs.
REPORTED, CONFIRMED = 1, 2

# `attention.h` has the same layout, and the tracer knows that `polled` comes first.
# `interrupted` says that the program may have to stop, and the fields after it say why.
FLAGS = lltype.Struct("attention", *[(name, lltype.Signed) for name in [
    "polled", "raised", "interrupted", "cancelled", "overdue", "exhausted"]])
_native_flags = lltype.malloc(FLAGS, flavor="raw", immortal=True, zero=True)


class _UntranslatedFlags(object):
    polled = raised = interrupted = cancelled = overdue = exhausted = 0


_untranslated_flags = _UntranslatedFlags()


@try_inline
def flags():
    # type: () -> Any
    return _native_flags if we_are_translated() else _untranslated_flags


def _pointer():
    # type: () -> Any
    return rffi.cast(rffi.VOIDP, _native_flags)


def address():
    # type: () -> int
    return rffi.cast(lltype.Signed, _native_flags)


@try_inline
def is_raised():
    # type: () -> bool
    return flags().raised != 0


@try_inline
def is_polled():
    # type: () -> bool
    return flags().polled != 0


@try_inline
def raise_flag():
    # type: () -> None
    flags().raised = 1
    flags().polled = 1


@try_inline
def raise_for_interpreter():
    # type: () -> None
    """Compiled code goes on undisturbed."""
    flags().raised = 1


def lower_flag():
    # type: () -> None
    if we_are_translated():
        native.lower_flags(_pointer())
    else:
        flags().raised = flags().polled = 0


def take_interrupt():
    # type: () -> int
    """Why the program must stop."""
    flags().interrupted = 0
    if is_timed_out():
        # Every later instruction fails too, so catching the error gains nothing.
        _interrupt()
        return OVERDUE
    if flags().cancelled:
        flags().cancelled = 0
        if flags().exhausted:
            _interrupt()
        return CANCELLED
    if flags().exhausted and not heap.is_within_overdraft() and _stays_full():
        return EXHAUSTED
    return FALSE_ALARM


def _stays_full():
    # type: () -> bool
    """What filled the heap may have become garbage on the way here."""
    heap.collect()
    spared = 0 if flags().exhausted == CONFIRMED else ledger().spared_bytes
    is_full = heap.stays_over_limit(spared) or not allowance.covers_heap(spared)
    if is_full or spared == 0:
        forget_exhaustion()
    else:
        raise_flag()  # Only a safepoint can tell.
    return is_full


def _interrupt():
    # type: () -> None
    flags().interrupted = 1
    raise_flag()


def is_exhausted():
    # type: () -> bool
    return flags().exhausted != 0


def report_exhaustion():
    # type: () -> None
    """For the collector, when the heap is over its limit."""
    flags().exhausted = REPORTED
    _interrupt()


def confirm_exhaustion():
    # type: () -> None
    flags().exhausted = CONFIRMED
    flags().interrupted = 1


def forget_exhaustion():
    # type: () -> None
    flags().exhausted = 0


def is_timed_out():
    # type: () -> bool
    return flags().overdue != 0 and (not we_are_translated() or native.confirm_overdue() != 0)


def now():
    # type: () -> int
    """In nanoseconds."""
    return native.now() if we_are_translated() else int(time.time() * SECOND)


def set_deadline(deadline):
    # type: (int) -> bool
    """Replaces the last one, whether or not that has passed. False if it cannot be watched."""
    if we_are_translated():
        return native.set_deadline(_pointer(), deadline) != 0
    signal.setitimer(signal.ITIMER_REAL, 0)
    _untranslated_flags.overdue = 0
    if deadline != NEVER:
        signal.signal(signal.SIGALRM, _on_untranslated_timer)
        signal.setitimer(signal.ITIMER_REAL, max(float(deadline - now()) / SECOND, 1e-6))
    return True


def _on_untranslated_timer(number, frame):
    # type: (int, Any) -> None
    _untranslated_flags.overdue = 1
    _interrupt()


def catch_interrupts(catching):
    # type: (bool) -> None
    """While catching, the first Ctrl-C is a Lua error and a second one ends the process."""
    if we_are_translated():
        native.catch_sigint(_pointer(), int(catching))
    else:
        signal.signal(signal.SIGINT, _on_untranslated_sigint if catching else signal.SIG_DFL)


def _on_untranslated_sigint(number, frame):
    # type: (int, Any) -> None
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _untranslated_flags.cancelled = 1
    _interrupt()
