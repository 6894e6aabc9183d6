"""Requests to a collector that has set weak tables aside: see `toolchain/collector/weak_tables.py`.

In a *round*, it marks what it can and hands those tables over. A round ends early when it has
marked a step's worth, or when an allocation has forced the cycle to its end. All further requests
then do nothing, and every object counts as reached.
"""
from typing import Any

from rpython.rlib import rgc
from rpython.rlib.objectmodel import specialize, try_inline, we_are_translated
from rpython.rtyper.annlowlevel import cast_gcref_to_instance
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from interpreter.memory import heap
from interpreter.memory.layout import header_of
from interpreter.memory.ledger import ledger

# Below those in `ledger.py`.
BEGIN_CYCLE = -100  # ends the cycle that is under way, and begins one that will take no steps
END_CYCLE = -101
BEGIN_ROUND = -102  # takes the steps that are due, and begins one if they leave nothing to mark
NEXT_TABLE = -103
KEEP = -104
REVIVE = -105       # queues the unreached objects that have finalizers, and keeps them
REWIND = -106       # hands the same tables over again
END_MARKING = -107

# Bits of an object's header. MARKED are the collector's own.
MARKED = 3 << 33
SET_ASIDE = 1 << 48
REVIVED = 1 << 49


def request(number):
    # type: (int) -> None
    if we_are_translated():
        rgc.collect(number)
    else:
        heap.stand_in.serve(number)


def is_in_round():
    # type: () -> bool
    return ledger().is_in_round != 0


@specialize.arg(0)
def next_table(table_class):
    # type: (Any) -> Any
    """None when all that has been kept is marked, and has led to no further table."""
    if not we_are_translated():
        return heap.stand_in.next_table()
    request(NEXT_TABLE)
    return cast_gcref_to_instance(table_class, rffi.cast(llmemory.GCREF, ledger().subject))


def keep(instance):
    # type: (Any) -> None
    if we_are_translated():
        ledger().subject = rffi.cast(lltype.Signed, rgc.cast_instance_to_gcref(instance))
        request(KEEP)
    else:
        heap.stand_in.keep(instance)


@try_inline
def _bits(instance):
    # type: (Any) -> int
    return header_of(instance) if we_are_translated() else heap.stand_in.bits_of(instance)


@try_inline
def is_reached(instance):
    # type: (Any) -> bool
    return _bits(instance) & (MARKED | SET_ASIDE) != 0 or not is_in_round()


@try_inline
def is_revived(instance):
    # type: (Any) -> bool
    return _bits(instance) & REVIVED != 0
