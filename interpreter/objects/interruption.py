"""Turns an interrupt of the process into a Lua error."""
from rpython.rlib import jit

from interpreter.objects.errors import LuaError, OutOfMemory, OutOfTime
from interpreter.objects.strings.string import wrap_string
from interpreter.process import attention


def check_interrupt():
    # type: () -> None
    """For long loops in built-in functions. It runs no Lua code."""
    if attention.flags().interrupted:
        _raise_interrupt()


@jit.dont_look_inside
def _raise_interrupt():
    # type: () -> None
    cause = attention.take_interrupt()
    if cause == attention.OVERDUE:
        raise OutOfTime()
    if cause == attention.CANCELLED:
        raise LuaError(wrap_string("interrupted!"), 1)
    if cause == attention.EXHAUSTED:
        raise OutOfMemory()
