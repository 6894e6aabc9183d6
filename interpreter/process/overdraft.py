"""Puts off the refusal of memory, by a limit or by a host's allocator, while work must not fail.

    former = overdraft.begin(overdraft.UNLIMITED)
    try:
        ...
    finally:
        overdraft.end(former)
"""
import sys

from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap
from interpreter.memory.ledger import ledger
from interpreter.process import attention

UNLIMITED = sys.maxint


class _Open(object):
    """Those of finalizers that wait in C may end in any order."""
    count = 0


_open = _Open()


def begin(byte_count):
    # type: (int) -> int
    """The heap may grow by so much."""
    former = ledger().overdraft
    _open.count += 1
    if we_are_translated():
        ledger().overdraft = byte_count + (0 if byte_count == UNLIMITED else heap.bytes_in_use())
    return former


def end(former):
    # type: (int) -> None
    _open.count -= 1
    ledger().overdraft = former if _open.count > 0 else 0
    if attention.is_exhausted():
        attention.report_exhaustion()
