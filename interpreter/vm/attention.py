"""One flag that makes the interpreter look up from its work: for a signal, a hook or a finalizer.

It belongs to the process, since signal handlers and the collector set it. Whoever raises it also
records the cause; the interpreter lowers it before it looks at the causes.
"""
import signal
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline, we_are_translated
from rpython.rtyper.lltypesystem import lltype

from interpreter.objects.errors import LuaError
from interpreter.objects.strings import wrap_string
from jit import interrupts

FLAGS = lltype.Struct("attention", ("raised", lltype.Signed), ("interrupted", lltype.Signed))
_native_flags = lltype.malloc(FLAGS, flavor="raw", immortal=True, zero=True)


class _UntranslatedFlags(object):
    raised = 0
    interrupted = 0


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
    raise LuaError(wrap_string("interrupted!"), 1)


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
    _untranslated_flags.interrupted = 1
    _untranslated_flags.raised = 1
