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


def begin(byte_count):
    # type: (int) -> int
    """The heap may grow by so much."""
    former = ledger().overdraft
    if we_are_translated():
        ledger().overdraft = byte_count + (0 if byte_count == UNLIMITED else heap.bytes_in_use())
    return former


def end(former):
    # type: (int) -> None
    ledger().overdraft = former
    if attention.is_exhausted():
        attention.report_exhaustion()
